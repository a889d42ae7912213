#include "api/base/json.h"

#include <ctype.h>
#include <pthread.h>
#include <string.h>

#include "api/base/json_points.h"
#include "api/base/text.h"
#include "api/base/utf8.h"

/* ---- Memory: cJSON allocates from the scratch memory of whichever task has called it ---- */

enum { FIRST_SLAB = 1 << 9, LARGEST_SLAB = 1 << 20 };

static _Thread_local struct task *caller;

static void *slab_alloc(size_t size)
{
    struct slab *slab = &caller->slab;
    size = (size + _Alignof(cJSON) - 1) / _Alignof(cJSON) * _Alignof(cJSON);
    if (!slab->next || size > (size_t)(slab->end - slab->next)) {
        size_t grown = slab->size < FIRST_SLAB ? FIRST_SLAB : 2 * slab->size;
        slab->size = grown < LARGEST_SLAB ? grown : LARGEST_SLAB;
        size_t bytes = size > slab->size ? size : slab->size;
        slab->next = task_alloc(caller, SCRATCH, bytes, 1);
        if (!slab->next)
            return NULL;
        slab->end = slab->next + bytes;
    }
    slab->newest = slab->next;
    slab->next += size;
    return slab->newest;
}

/* cJSON takes a buffer for each number and gives it straight back. */
static void slab_free(void *memory)
{
    if (memory && memory == caller->slab.newest && caller->slab.next)
        caller->slab.next = memory;
}

static void install_hooks(void)
{
    cJSON_InitHooks(&(cJSON_Hooks){slab_alloc, slab_free});
}

static void allocate_from(struct task *task)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, install_hooks);
    caller = task;
}

cJSON *json_object(struct task *task)
{
    allocate_from(task);
    return cJSON_CreateObject();
}

bool json_add_text(struct task *task, cJSON *object, const char *name, const char *text)
{
    allocate_from(task);
    return cJSON_AddStringToObject(object, name, text) != NULL;
}

const char *json_print(struct task *task, void (*build)(cJSON *object, const void *context),
                       const void *context)
{
    cJSON *object = json_object(task);
    if (!object)
        return NULL;
    build(object, context);
    const char *text = cJSON_PrintUnformatted(object);
    return task->problem.fault == FAULT_NONE ? text : NULL;
}

/* ---- Parsing ---- */

struct source {
    struct task *task;
    const char *text;
    const struct path *path;
};

static bool fail_at(const struct source *source, const char *at, const char *reason)
{
    struct place place = text_place(source->text, at);
    return fail(source->task, source->path, "invalid JSON at line %zu, column %zu: %s", place.line,
                place.column, reason);
}

/* From within a string to just past it; NULL for \u0000, at which cJSON would cut it. */
static const char *skip_string(const char *at)
{
    for (; *at && *at != '"'; at++) {
        if (*at != '\\' || !at[1])
            continue;
        if (skip_word(++at, "u0000"))
            return NULL;
    }
    return at + (*at == '"');
}

static bool has_leading_zero(const char *at)
{
    at += strspn(at, " \t\r\n-");
    return at[0] == '0' && isdigit((uint8_t)at[1]);
}

static bool follows_points_key(const struct source *source, const char *colon)
{
    static const char key[] = "\"points\"";
    return (size_t)(colon - source->text) >= strlen(key) &&
           memcmp(colon - strlen(key), key, strlen(key)) == 0;
}

static bool check_size(const struct source *source, double values, double depth)
{
    const struct limits *limits = source->task->limits;
    if (depth > limits->json_depth)
        return fail(source->task, source->path,
                    "the JSON is nested deeper than the limit of %.0f levels (--max-depth)",
                    limits->json_depth);
    if (values > limits->json_values)
        return fail_as(source->task, FAULT_TOO_LARGE, source->path,
                       "the JSON holds more than the limit of %.0f values (--max-values)",
                       limits->json_values);
    return true;
}

/* Counts values and nesting before cJSON spends memory and stack on them. Each value but the
 * first follows a bracket or a comma. */
static bool survey(const struct source *source, struct lifted *lifted)
{
    enum { TABLE_DEPTH = 2 };
    double values = 1;
    double depth = 0;
    for (const char *at = source->text; *(at += strcspn(at, "\"[]{},:"));) {
        const char *token = at++;
        if (*token == '"' && !(at = skip_string(at)))
            return fail_at(source, token, "a string may not hold \\u0000");
        if (*token == ':' && has_leading_zero(at))
            return fail_at(source, at, "a number may not start with 0; put it in quotes");
        if (*token == ':' && follows_points_key(source, token) &&
            depth + TABLE_DEPTH <= source->task->limits->json_depth &&
            !lift_points(source->task, lifted, source->text, &at, &values))
            return false;
        values += *token == ',' || *token == '[' || *token == '{';
        depth += (*token == '[' || *token == '{') - (*token == ']' || *token == '}');
        if (!check_size(source, values, depth))
            return false;
    }
    return true;
}

static bool follows_trailing_comma(const char *text, const char *at)
{
    if (at > text && at[-1] == '}')
        at--;
    if (*at != '}' && *at != ']')
        return false;
    while (at > text && isspace((uint8_t)at[-1]))
        at--;
    return at > text && at[-1] == ',';
}

/* `at` is where cJSON gave up, which is at the fault or one byte past it. */
static void explain(const struct source *source, const char *at)
{
    const char *start = skip_spaces(source->text);
    char reason[384] = "";
    if (*start == '\'' || (!strchr(start, '"') && strchr(start, ':')))
        append(reason, sizeof reason,
               "names and strings need double quotes. Windows shells drop those, and cmd keeps "
               "single quotes: write \"{\\\"frequency\\\":440}\", send a file with "
               "--data-binary @FILE, or use the GET form, /tone?frequency=440");
    else if (follows_trailing_comma(source->text, at))
        append(reason, sizeof reason, "there is a comma before a closing bracket; remove it");
    else if (*skip_spaces(at) == '\0')
        append(reason, sizeof reason, "the text ends before the JSON is complete");
    else
        append(reason, sizeof reason,
               "cannot read \"%.*s\"; JSON has straight double quotes, decimal points, and no "
               "comments or NaN",
               quotable(at), at);
    fail_at(source, at, reason);
}

/* Only with the terminator in the length does cJSON refuse trailing text. */
static cJSON *parse(const char *text, const char **end)
{
    return cJSON_ParseWithLengthOpts(text, strlen(text) + 1, end, true);
}

const cJSON *json_parse(struct task *task, const char *text, const struct path *path)
{
    struct source source = {task, text, path};
    struct lifted lifted = {0};
    const char *rest = survey(&source, &lifted) ? lifted_text(task, &lifted, text) : NULL;
    if (!rest)
        return NULL;
    allocate_from(task);
    const char *end = text;
    cJSON *tree = parse(rest, &end);
    if (rest != text && tree)
        attach_points(&lifted, tree);
    else if (rest != text)
        tree = parse(text, &end); /* to find the fault where the user has it */
    if (!tree)
        explain(&source, end);
    return tree;
}

const char *json_kind(const cJSON *value)
{
    if (cJSON_IsObject(value))
        return "an object";
    if (cJSON_IsArray(value))
        return "an array";
    if (cJSON_IsString(value))
        return "a string";
    if (cJSON_IsNumber(value))
        return "a number";
    if (cJSON_IsBool(value))
        return cJSON_IsTrue(value) ? "true" : "false";
    return "null";
}
