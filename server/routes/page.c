/* The web page's files, built into the program. */
#include "server/routes/call.h"

#include <string.h>

#include "api/base/task.h"

/* Declares a string that holds a file of server/page. */
#define EMBED(name, file)                                                                          \
    __asm__(".pushsection .rodata\n" #name ": .incbin \"server/page/" file "\"\n"                  \
            ".byte 0\n.popsection");                                                               \
    extern const char name[] /* NOLINT(bugprone-macro-parentheses): it is a declarator */

EMBED(page_index, "index.html");
EMBED(page_style, "style.css");
EMBED(page_icon, "icon.svg");
EMBED(page_main, "main.js");
EMBED(page_request, "request.js");
EMBED(page_plot, "plot.js");
EMBED(page_signal, "signal.js");
EMBED(page_command, "command.js");
EMBED(page_scope, "scope.js");
EMBED(page_chart, "chart.js");
EMBED(page_stroke, "stroke.js");
EMBED(page_speaker, "speaker.js");
EMBED(page_voice, "voice.js");
EMBED(page_generator, "generator.js");
EMBED(page_accuracy, "accuracy.js");

#define SCRIPT "text/javascript; charset=utf-8"

static const struct page_file files[] = {
    {"/", "text/html; charset=utf-8", page_index},
    {"/page/style.css", "text/css; charset=utf-8", page_style},
    {"/page/icon.svg", "image/svg+xml", page_icon},
    {"/page/main.js", SCRIPT, page_main},
    {"/page/request.js", SCRIPT, page_request},
    {"/page/plot.js", SCRIPT, page_plot},
    {"/page/signal.js", SCRIPT, page_signal},
    {"/page/command.js", SCRIPT, page_command},
    {"/page/scope.js", SCRIPT, page_scope},
    {"/page/chart.js", SCRIPT, page_chart},
    {"/page/stroke.js", SCRIPT, page_stroke},
    {"/page/speaker.js", SCRIPT, page_speaker},
    {"/page/voice.js", SCRIPT, page_voice},
    {"/page/generator.js", SCRIPT, page_generator},
    {"/page/accuracy.js", SCRIPT, page_accuracy},
};

const struct page_file *page_find(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (strcmp(files[i].path, path) == 0)
            return &files[i];
    return NULL;
}
