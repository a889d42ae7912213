/* --help, written from the tables of commands and fields. */
#ifndef SERVER_CLI_HELP_H
#define SERVER_CLI_HELP_H

#include <stdio.h>

#include "server/cli/commands.h"

void print_help(FILE *to);
void print_command_help(const struct command *command);

#endif
