/* What isine voice takes that /voice does not: the names of files to read its frames from. */
#include "server/cli/commands.h"

#include <string.h>

#include "api/readers/readers.h"
#include "server/cli/files.h"

static bool check_no_file_fields(struct task *task, const struct field_set *values)
{
    FOR_EACH_FIELD(field, request_group(SCOPE_FRAME_FILES))
        if (values->of[field->id].is_chosen)
            return fail(task, FIELD(field->name), "this is for the files of --mgc and --lf0");
    return values->of[F_FRAMES].given ||
           fail(task, FIELD("frames"), "this is required; give a FILE of JSON, or --mgc and --lf0");
}

static bool read_frames_or_files(struct task *task, struct reading *reading)
{
    const struct value *of = reading->values->of;
    if (!of[F_MGC].given && !of[F_LF0].given)
        return check_no_file_fields(task, reading->values) && read_voice(task, reading);
    if (of[F_FRAMES].given)
        return fail(task, FIELD("frames"), "give frames, or --mgc and --lf0, not both");
    if (!of[F_MGC].given || !of[F_LF0].given)
        return fail(task, FIELD(of[F_MGC].given ? "lf0" : "mgc"),
                    "this is required too; --mgc and --lf0 go together");
    if (strcmp(of[F_MGC].text, "-") == 0 && strcmp(of[F_LF0].text, "-") == 0)
        return fail(task, FIELD("lf0"), "only one of the two files can be standard input");

    struct bytes mgc = {0};
    struct bytes lf0 = {0};
    if (!read_input(task, of[F_MGC].text, &mgc) || !read_input(task, of[F_LF0].text, &lf0))
        return false;
    return read_hts(task, reading, mgc, lf0);
}

struct kind kind_for_command(const struct kind *kind)
{
    struct kind command = *kind;
    if (kind->scope == SCOPE_VOICE) {
        command.scope |= SCOPE_FRAME_FILES;
        command.read = read_frames_or_files;
    }
    return command;
}

bool check_frame_files_differ(struct task *task, const cJSON *flags, const char *output)
{
    const char *mgc = cJSON_GetStringValue(cJSON_GetObjectItem(flags, "mgc"));
    const char *lf0 = cJSON_GetStringValue(cJSON_GetObjectItem(flags, "lf0"));
    return check_files_differ(task, mgc, output) && check_files_differ(task, lf0, output);
}
