#include "api/base/problem.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "api/base/utf8.h"

void spell_path(const struct path *path, char *text, size_t size)
{
    if (!path)
        return;
    spell_path(path->parent, text, size);
    if (path->name)
        append(text, size, "%s%.60s", path->parent ? "." : "", path->name);
    else
        append(text, size, "[%zu]", path->index);
}

void problem_set(struct problem *problem, enum fault fault, const struct path *path,
                 const char *format, ...)
{
    if (problem->fault != FAULT_NONE)
        return;
    problem->fault = fault;

    char text[sizeof problem->detail] = "";
    spell_path(path, text, sizeof text);
    utf8_escape(text, problem->field, sizeof problem->field);
    if (text[0])
        append(text, sizeof text, ": ");

    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, sizeof text - used, format, arguments);
    va_end(arguments);
    utf8_escape(text, problem->detail, sizeof problem->detail);
}
