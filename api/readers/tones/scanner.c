#include "api/readers/tones/scanner.h"

#include "api/base/text.h"
#include "api/base/utf8.h"

struct tune tune_begin(struct sequence *sequence, const char *field, const char *text)
{
    return (struct tune){
        .sequence = sequence, .field = field, .text = text, .at = skip_spaces(text)};
}

void tune_move(struct tune *tune, const char *at)
{
    tune->at = skip_spaces(at);
}

bool tune_take(struct tune *tune, const char *word)
{
    const char *rest = skip_word(tune->at, word);
    if (rest)
        tune_move(tune, rest);
    return rest != NULL;
}

bool tune_expect(const struct tune *tune, const char *at, const char *expected)
{
    struct task *task = tune->sequence->task;
    struct place place = text_place(tune->text, at);
    if (*at == '\0')
        return fail(task, FIELD(tune->field), "line %zu, column %zu: the text ends; expected %s",
                    place.line, place.column, expected);
    return fail(task, FIELD(tune->field), "line %zu, column %zu: cannot read \"%.*s\"; expected %s",
                place.line, place.column, quotable(at), at, expected);
}

bool tune_blame(const struct tune *tune, const char *at)
{
    struct problem *problem = &tune->sequence->task->problem;
    struct place place = text_place(tune->text, at);
    if (problem->fault == FAULT_INPUT)
        append(problem->detail, sizeof problem->detail, " (line %zu, column %zu)", place.line,
               place.column);
    return false;
}
