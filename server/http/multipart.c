#include "server/http/multipart.h"

#include <ctype.h>

/* No route has nearly this many fields. */
enum { MAX_PARTS = 256, BUFFER_BYTES = 1 << 14 };

bool is_multipart(struct MHD_Connection *connection, const char *start, size_t size)
{
    const char *type = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Content-Type");
    size_t first = 0;
    while (first + 1 < size && isspace((uint8_t)start[first]))
        first++;
    return type && skip_word(type, "multipart/form-data") && start[first] == '-';
}

static bool add_part(struct task *task, struct request *request, const char *name, bool is_file)
{
    if (request->part_count == MAX_PARTS)
        return fail(task, NULL, "the form has more than %d parts", MAX_PARTS);
    struct bytes copy = {0};
    struct form_part *parts =
        task_grow(task, SCRATCH, request->parts, request->part_count + 1, sizeof *parts);
    if (!parts)
        return false;
    request->parts = parts;
    if (!bytes_append(task, SCRATCH, &copy, name, strlen(name)))
        return false;
    parts[request->part_count++] = (struct form_part){.name = copy.data, .is_file = is_file};
    return true;
}

/* A part may be announced with no data, and then begin again at offset 0. */
static bool was_announced(const struct request *request, const char *name)
{
    if (request->part_count == 0)
        return false;
    const struct form_part *last = &request->parts[request->part_count - 1];
    return last->content.size == 0 && strcmp(last->name, name) == 0;
}

static enum MHD_Result on_data(void *context, enum MHD_ValueKind kind, const char *name,
                               const char *file_name, const char *type, const char *encoding,
                               const char *data, uint64_t offset, size_t size)
{
    (void)kind, (void)type, (void)encoding;
    struct task *task = ((struct multipart *)context)->task;
    struct request *request = ((struct multipart *)context)->request;
    name = name ? name : "";
    if (offset == 0 && !was_announced(request, name) &&
        !add_part(task, request, name, file_name != NULL))
        return MHD_NO;
    struct bytes *content = &request->parts[request->part_count - 1].content;
    return bytes_append(task, SCRATCH, content, data, size) ? MHD_YES : MHD_NO;
}

static bool refuse(struct task *task, const char *cause)
{
    return fail(task, NULL, "the body is a multipart form, but %s", cause);
}

bool multipart_open(struct multipart *multipart, struct MHD_Connection *connection)
{
    if (!task_reserve(multipart->task, BUFFER_BYTES))
        return false;
    multipart->processor = MHD_create_post_processor(connection, BUFFER_BYTES, on_data, multipart);
    return multipart->processor ||
           refuse(multipart->task,
                  "Content-Type names no boundary; let the client set that header");
}

bool multipart_add(struct multipart *multipart, const char *data, size_t size)
{
    return MHD_post_process(multipart->processor, data, size) == MHD_YES ||
           refuse(multipart->task, "it is malformed; its lines must end in CR LF");
}

bool multipart_close(struct multipart *multipart)
{
    if (!multipart->processor)
        return true;
    bool has_ended = MHD_destroy_post_processor(multipart->processor) == MHD_YES;
    multipart->processor = NULL;
    return (has_ended && multipart->request->part_count > 0) ||
           refuse(multipart->task, "it does not end with the boundary that Content-Type names");
}
