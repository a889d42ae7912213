#include "api/readers/tones/scanner.h"

#include "api/base/text.h"

struct scanner scan_begin(struct step_builder *builder, const char *text)
{
    return (struct scanner){.builder = builder, .text = text, .at = skip_spaces(text)};
}

void scan_move(struct scanner *scanner, const char *at)
{
    scanner->at = skip_spaces(at);
}

bool scan_take(struct scanner *scanner, const char *word)
{
    const char *rest = skip_word(scanner->at, word);
    if (rest)
        scan_move(scanner, rest);
    return rest != NULL;
}

bool scan_number(struct scanner *scanner, const struct range *range, double *number)
{
    const char *at = scanner->at;
    if (range->is_digits)
        for (*number = 0; *at >= '0' && *at <= '9'; at = skip_spaces(at + 1))
            *number = *number * 10 + (*at - '0');
    else
        at = read_decimal(at, number);
    if (!at || at == scanner->at || !(*number >= range->least && *number <= range->most))
        return scan_expect(scanner, scanner->at, range->description);
    scan_move(scanner, at);
    return true;
}

bool scan_expect(const struct scanner *scanner, const char *at, const char *expected)
{
    struct task *task = scanner->builder->task;
    struct place place = text_place(scanner->text, at);
    if (*at == '\0')
        return fail(task, FIELD(scanner->builder->field),
                    "line %zu, column %zu: the text ends; expected %s", place.line, place.column,
                    expected);
    return fail(task, FIELD(scanner->builder->field),
                "line %zu, column %zu: cannot read \"%.*s\"; expected %s", place.line, place.column,
                quotable(at), at, expected);
}

bool scan_blame(const struct scanner *scanner, const char *at)
{
    struct problem *problem = &scanner->builder->task->problem;
    struct place place = text_place(scanner->text, at);
    if (problem->fault == FAULT_INPUT)
        append(problem->detail, sizeof problem->detail, " (line %zu, column %zu)", place.line,
               place.column);
    return false;
}
