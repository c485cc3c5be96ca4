/* Source text as tokens, a line at a time and without its comments.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_SOURCE_TOKENS_H
#define SFGRIND_SOURCE_TOKENS_H

#include "tool/valgrind_api.h"

/* A sign is one character. A literal keeps its quotes, or the angle brackets of a header. */
typedef enum { TOKEN_END, TOKEN_WORD, TOKEN_LITERAL, TOKEN_SIGN } TokenKind;

typedef struct {
   const HChar *text;
   UInt length, line;
   TokenKind kind;
} Token;

enum { TOKEN_MARGIN = 4, MOST_TOKENS = 2000 };

typedef struct {
   const HChar *at;
   bool is_fortran, is_fixed_form, in_pragma_string;
   UInt lines, count;
   Token tokens[MOST_TOKENS + 2 * TOKEN_MARGIN];
} Lexer;

/* It reads C, C++ and Rust, or Fortran, which it puts into lower case. */
void lexer_start(Lexer *lexer, HChar *text, bool is_fortran);
/* The next line, or MOST_TOKENS of it. A margin of the last code's tokens precedes it, and one of
 * TOKEN_END follows. Fortran's directives start as C's do, and its statements end as C's do. */
const Token *lexer_next_line(Lexer *lexer);

/* Whether it is one of the words or signs, which are separated by spaces. */
bool token_is(const Token *token, const HChar *texts);
bool tokens_hold(const Token *first, const Token *end, const HChar *texts);
/* Steps over one token, or a bracket with all that it holds. */
const Token *token_after_group(const Token *token);

#endif
