/* Source text as tokens. Comments and continuations are gone, and a directive, however it is spelt,
 * is a run of tokens between a TOKEN_DIRECTIVE and a TOKEN_END_OF_DIRECTIVE.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_SOURCE_TOKENS_H
#define SFGRIND_SOURCE_TOKENS_H

#include "tool/valgrind_api.h"

typedef enum {
   TOKEN_WORD,
   TOKEN_STRING, /* with its quotes, or the angle brackets of a header */
   TOKEN_SIGN,   /* one character; the end of a Fortran statement is a semicolon */
   TOKEN_DIRECTIVE,
   TOKEN_END_OF_DIRECTIVE,
   TOKEN_END
} TokenKind;

typedef struct {
   const HChar *text;
   UInt length, line;
   TokenKind kind;
} Token;

typedef enum { LANGUAGE_C, LANGUAGE_FREE_FORTRAN, LANGUAGE_FIXED_FORTRAN } Language;

/* An array of Token that ends in two TOKEN_END and points into the text, which is put into lower
 * case if it is Fortran. C stands for C++ and Rust too. */
XArray *source_tokens(HChar *text, Language language);

static inline bool token_is(const Token *token, const HChar *text)
{
   return token->length == VG_(strlen)(text) && !VG_(memcmp)(token->text, text, token->length);
}

static inline bool token_is_sign(const Token *token, HChar sign)
{
   return token->kind == TOKEN_SIGN && *token->text == sign;
}

#endif
