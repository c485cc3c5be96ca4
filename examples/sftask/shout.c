/* A pipeline that copies its input in capitals. With "racy", its lines share two buffers,
 * one too few for three stages.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <ctype.h>
#include <sftask.h>
#include <stdio.h>
#include <string.h>

enum { STAGES = 3, LINE_BYTES = 256 };

typedef struct {
   char lines[STAGES][LINE_BYTES];
   size_t in_use, next;
} Buffers;

static void *read_line(void *nothing, void *arg)
{
   (void)nothing;
   Buffers *buffers = arg;
   return fgets(buffers->lines[buffers->next++ % buffers->in_use], LINE_BYTES, stdin);
}

static void *capitalize(void *line, void *arg)
{
   (void)arg;
   for (unsigned char *letter = line; *letter; letter++)
      *letter = (unsigned char)toupper(*letter);
   return line;
}

static void *write_line(void *line, void *arg)
{
   (void)arg;
   fputs(line, stdout);
   return NULL;
}

int main(int argc, char **argv)
{
   SftaskStage *const stages[STAGES] = {read_line, capitalize, write_line};
   Buffers buffers = {.in_use = argc > 1 && strcmp(argv[1], "racy") == 0 ? STAGES - 1 : STAGES};
   sftask_start(0);
   sftask_pipeline(stages, STAGES, &buffers);
   sftask_stop();
   return 0;
}
