/* Splitting C, C++, Rust and Fortran into tokens.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "source/tokens.h"

enum { LABEL_COLUMNS = 5 };

/* Of several signs, such as "->", the token is the last. */
bool token_is(const Token *token, const HChar *texts)
{
   for (const HChar *end = texts; *end; texts = end += *end == ' ') {
      while (*end && *end != ' ')
         end++;
      bool is_pair = token->kind == TOKEN_SIGN && end - texts == 2 && *token[-1].text == *texts
                     && token[-1].text + 1 == token->text;
      if (end - texts == token->length + is_pair && texts[is_pair] == *token->text
          && VG_STREQN(token->length, texts + is_pair, token->text))
         return true;
   }
   return false;
}

bool tokens_hold(const Token *first, const Token *end, const HChar *texts)
{
   while (first < end && !token_is(first, texts))
      first++;
   return first < end;
}

const Token *token_after_group(const Token *token)
{
   Int depth = 0;
   do
      depth += token_is(token, "( [") - token_is(token, ") ]");
   while ((++token)->kind && depth > 0);
   return token;
}

static bool is_word_character(HChar c)
{
   return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || (c >= '0' && c <= '9') || c == '_' || c < 0;
}

static const HChar *end_of_line(const HChar *at)
{
   return at + VG_(strcspn)(at, "\n");
}

/* Just behind the closing quote, or at the end of the line if there is none. */
static const HChar *end_of_string(const HChar *at, HChar quote, bool has_escapes)
{
   for (at++; *at && *at != quote && *at != '\n'; at++)
      at += has_escapes && *at == '\\' && at[1];
   return at + (*at == quote);
}

static const HChar *end_of_raw_string(const HChar *quote)
{
   SizeT delimiter = VG_(strcspn)(quote + 1, "(\n");
   for (const HChar *at = quote; (at = VG_(strchr)(at + 1, ')'));)
      if (VG_STREQN(delimiter, at + 1, quote + 1) && at[1 + delimiter] == '"')
         return at + delimiter + 2;
   return quote + 1;
}

/* Of a space, a comment or a continuation; `at` if there is none. */
static const HChar *end_of_blank(const HChar *at, bool is_fortran)
{
   if (is_fortran)
      return *at == '!' ? end_of_line(at) : at + !!VG_(isspace)(*at);
   if (at[0] == '/' && at[1] == '*') {
      const HChar *end = VG_(strstr)(at + 2, "*/");
      return end ? end + 2 : at + VG_(strlen)(at);
   }
   if (at[0] == '/' && at[1] == '/') {
      while (*(at = end_of_line(at + 1)) && at[-1] == '\\') {
      }
      return at;
   }
   return at + (at[0] == '\\' && at[1] == '\n' ? 2 : !!VG_(isspace)(*at));
}

/* Or `at`. A string of _Pragma's is read as the words that it spells. */
static const HChar *end_of_literal(Lexer *lexer, const HChar *at, const Token *last)
{
   if (lexer->is_fortran)
      return *at == '"' || *at == '\'' ? end_of_string(at, *at, false) : at;
   if (*at == '"' && (lexer->in_pragma_string || token_is(last - 1, "_Pragma"))) {
      lexer->in_pragma_string ^= true;
      return at;
   }
   if (*at == '"' && last->text + last->length == at && token_is(last, "R LR uR UR u8R"))
      return end_of_raw_string(at);
   if (*at == '<' && token_is(last, "include") && token_is(last - 1, "#"))
      return end_of_string(at, '>', false);
   /* Any other apostrophe is a Rust lifetime's, or separates digits. */
   bool is_character = *at == '\'' && at[1] && (at[1] == '\\' || at[2] == '\'');
   return *at == '"' || is_character ? end_of_string(at, *at, true) : at;
}

static void add(Lexer *lexer, TokenKind kind, const HChar *text, SizeT length)
{
   lexer->tokens[TOKEN_MARGIN + lexer->count++] = (Token){text, length, lexer->lines + 1, kind};
}

static void take_token(Lexer *lexer)
{
   const HChar *at = lexer->at, *end = end_of_blank(at, lexer->is_fortran);
   if (end == at) {
      end = end_of_literal(lexer, at, &lexer->tokens[TOKEN_MARGIN + lexer->count - 1]);
      bool is_literal = end > at || VG_(isdigit)(*at);
      while ((end == at || is_word_character(*at)) && is_word_character(*end))
         end++;
      TokenKind kind = is_literal ? TOKEN_LITERAL : end > at ? TOKEN_WORD : TOKEN_SIGN;
      end += end == at;
      add(lexer, kind, at, end - at);
   }
   while (lexer->at < end)
      lexer->lines += *lexer->at++ == '\n';
}

/* "!$omp" starts a directive, and "!$ " a statement that only OpenMP compiles. */
static void take_sentinel(Lexer *lexer)
{
   const HChar *first = lexer->at + VG_(strspn)(lexer->at, " \t");
   if (*first != '!' && !(lexer->is_fixed_form && (*lexer->at == 'c' || *lexer->at == '*')))
      return;
   lexer->at = first[1] == '$' ? first + 2 : end_of_line(first);
   if (is_word_character(*lexer->at)) {
      add(lexer, TOKEN_SIGN, "#", 1);
      add(lexer, TOKEN_WORD, "pragma", sizeof "pragma" - 1);
   }
}

/* In fixed form, the sixth column of the next line that is no comment says so. */
static bool is_continued(const HChar *at)
{
   while (*at && at[1] && VG_(strchr)("!c*\n", at[1]))
      at = end_of_line(at + 1);
   return *at && VG_(strspn)(at + 1, " ") == LABEL_COLUMNS && at[1 + LABEL_COLUMNS] != '0';
}

const Token *lexer_next_line(Lexer *lexer)
{
   Token *first = lexer->tokens + TOKEN_MARGIN;
   if (lexer->count && !token_is(first, "#"))
      VG_(memmove)(lexer->tokens, lexer->tokens + lexer->count, TOKEN_MARGIN * sizeof *first);
   lexer->count = 0;
   if (lexer->is_fortran)
      take_sentinel(lexer);
   while (*lexer->at && *lexer->at != '\n' && lexer->count < MOST_TOKENS - 1)
      take_token(lexer);
   if (lexer->is_fortran && lexer->count && !token_is(first, "#")
       && !token_is(first + lexer->count - 1, "&")
       && !(lexer->is_fixed_form && is_continued(lexer->at)))
      add(lexer, TOKEN_SIGN, ";", 1);
   for (UInt i = 0; i < TOKEN_MARGIN; i++)
      first[lexer->count + i] = (Token){"", 0, 0, TOKEN_END};
   if (*lexer->at == '\n')
      lexer->at++, lexer->lines++;
   return first;
}

/* The compiler's flags decide the form, so the text must show it: in fixed form, the first columns
 * hold a label or start a comment. */
void lexer_start(Lexer *lexer, HChar *text, bool is_fortran)
{
   *lexer = (Lexer){.at = text, .is_fortran = is_fortran, .is_fixed_form = is_fortran};
   for (UInt i = 0; i < TOKEN_MARGIN; i++)
      lexer->tokens[i] = (Token){";", 1, 0, TOKEN_SIGN};
   for (HChar *at = text; is_fortran && *at; at++) {
      *at = VG_(tolower)(*at);
      SizeT label = at == text || at[-1] == '\n' ? VG_(strspn)(at, " 0123456789") : LABEL_COLUMNS;
      if (label < LABEL_COLUMNS && !VG_(strchr)(label ? "!#\t\n" : "!#\t\n*cd", at[label]))
         lexer->is_fixed_form = false;
   }
}
