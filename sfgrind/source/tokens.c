/* Splitting C, C++, Rust and Fortran into tokens.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "source/tokens.h"

typedef struct {
   const HChar *at;
   UInt line;
   bool in_directive;
   XArray *tokens;
} Lexer;

static void add(Lexer *lexer, TokenKind kind, const HChar *text, SizeT length)
{
   VG_(addToXA)(lexer->tokens, &(Token){text, (UInt)length, lexer->line, kind});
}

static const Token *token_back(const Lexer *lexer, Word back)
{
   static const Token none = {"", 0, 0, TOKEN_END};
   Word count = VG_(sizeXA)(lexer->tokens);
   return count >= back ? VG_(indexXA)(lexer->tokens, count - back) : &none;
}

static bool is_word_character(HChar c)
{
   return (c | 0x20) >= 'a' && (c | 0x20) <= 'z' ? true
                                                 : VG_(isdigit)(c) || c == '_' || c == '$' || c < 0;
}

static void set_directive(Lexer *lexer, bool is_in)
{
   if (lexer->in_directive != is_in)
      add(lexer, is_in ? TOKEN_DIRECTIVE : TOKEN_END_OF_DIRECTIVE, "#", 1);
   lexer->in_directive = is_in;
}

static void take_word_or_sign(Lexer *lexer)
{
   const HChar *start = lexer->at++;
   while (is_word_character(*start) && is_word_character(*lexer->at))
      lexer->at++;
   add(lexer, is_word_character(*start) ? TOKEN_WORD : TOKEN_SIGN, start, lexer->at - start);
}

static void skip_to(Lexer *lexer, const HChar *end)
{
   for (; *lexer->at && lexer->at != end; lexer->at++)
      lexer->line += *lexer->at == '\n';
}

static SizeT continuation_length(const HChar *at)
{
   return at[0] != '\\' ? 0 : at[1] == '\n' ? 2 : at[1] == '\r' && at[2] == '\n' ? 3 : 0;
}

/* Just behind the closing quote, or at the end of the line if there is none. */
static const HChar *end_of_string(const HChar *at, HChar quote, bool has_escapes)
{
   for (at++; *at && *at != quote && *at != '\n'; at++)
      if (has_escapes && *at == '\\' && at[1])
         at += continuation_length(at) ? continuation_length(at) - 1 : 1;
   return at + (*at == quote);
}

static const HChar *end_of_raw_string(const HChar *quote)
{
   SizeT delimiter = VG_(strcspn)(quote + 1, "(\n");
   for (const HChar *at = quote; (at = VG_(strchr)(at + 1, ')'));)
      if (VG_STREQN(delimiter, at + 1, quote + 1) && at[1 + delimiter] == '"')
         return at + delimiter + 2;
   return NULL;
}

static void take_string(Lexer *lexer, const HChar *end)
{
   add(lexer, TOKEN_STRING, lexer->at, end ? end - lexer->at : 1);
   skip_to(lexer, end);
}

/* _Pragma("...") is the directive that its string spells. */
static void take_pragma_string(Lexer *lexer, const HChar *end)
{
   VG_(dropTailXA)(lexer->tokens, 2);
   add(lexer, TOKEN_DIRECTIVE, "#", 1);
   add(lexer, TOKEN_WORD, "pragma", sizeof "pragma" - 1);
   for (lexer->at++; lexer->at < end - 1;)
      if (is_word_character(*lexer->at))
         take_word_or_sign(lexer);
      else
         skip_to(lexer, lexer->at + 1);
   add(lexer, TOKEN_END_OF_DIRECTIVE, "#", 1);
   skip_to(lexer, end);
   while (*lexer->at == ' ')
      lexer->at++;
   lexer->at += *lexer->at == ')';
}

static void take_c_token(Lexer *lexer, bool starts_line)
{
   const HChar *at = lexer->at;
   const Token *last = token_back(lexer, 1);
   if (*at == '#' && starts_line && at[1] != '[' && at[1] != '!') {
      set_directive(lexer, true);
      lexer->at++;
   } else if (*at == '"' && token_is_sign(last, '(') && token_is(token_back(lexer, 2), "_Pragma")) {
      take_pragma_string(lexer, end_of_string(at, '"', true));
   } else if (*at == '"') {
      bool is_raw = last->kind == TOKEN_WORD && last->text + last->length == at && at[-1] == 'R';
      take_string(lexer, is_raw ? end_of_raw_string(at) : end_of_string(at, '"', true));
   } else if (*at == '<' && lexer->in_directive && token_is(last, "include")) {
      take_string(lexer, end_of_string(at, '>', false));
   } else if (*at == '\'' && at[1] && (at[1] == '\\' || at[2] == '\'')) {
      /* Any other is a Rust lifetime, or separates digits. */
      take_string(lexer, end_of_string(at, '\'', true));
   } else {
      take_word_or_sign(lexer);
   }
}

static void split_c(Lexer *lexer)
{
   for (bool starts_line = true; *lexer->at;) {
      const HChar *at = lexer->at;
      if (continuation_length(at)) {
         skip_to(lexer, at + continuation_length(at));
      } else if (at[0] == '/' && at[1] == '/') {
         while (*lexer->at && *lexer->at != '\n')
            skip_to(lexer, lexer->at + SF_MAX(continuation_length(lexer->at), 1UL));
      } else if (at[0] == '/' && at[1] == '*') {
         const HChar *end = VG_(strstr)(at + 2, "*/");
         skip_to(lexer, end ? end + 2 : NULL);
      } else if (VG_(isspace)(*at)) {
         if (*at == '\n')
            set_directive(lexer, false);
         starts_line |= *at == '\n';
         skip_to(lexer, at + 1);
      } else {
         take_c_token(lexer, starts_line);
         starts_line = false;
      }
   }
}

/* Returns whether the line ends in an ampersand. */
static bool split_fortran_line(Lexer *lexer)
{
   bool goes_on = false;
   while (*lexer->at && *lexer->at != '\n' && *lexer->at != '!') {
      HChar c = *lexer->at;
      goes_on = VG_(isspace)(c) ? goes_on : c == '&';
      if (c == '"' || c == '\'')
         take_string(lexer, end_of_string(lexer->at, c, false));
      else if (VG_(isspace)(c) || c == '&')
         lexer->at++;
      else
         take_word_or_sign(lexer);
   }
   return goes_on;
}

static void end_fortran_statement(Lexer *lexer)
{
   const Token *last = token_back(lexer, 1);
   if (last->kind != TOKEN_END && last->kind != TOKEN_END_OF_DIRECTIVE && !token_is_sign(last, ';'))
      VG_(addToXA)(lexer->tokens,
                   &(Token){lexer->in_directive ? "#" : ";", 1, last->line,
                            lexer->in_directive ? TOKEN_END_OF_DIRECTIVE : TOKEN_SIGN});
   lexer->in_directive = false;
}

static void split_fortran(Lexer *lexer, bool is_fixed)
{
   enum { CONTINUATION_COLUMN = 5, SENTINEL = sizeof "!$omp" - 1 };
   for (bool goes_on = false; *lexer->at;) {
      const HChar *line = lexer->at, *first = line + VG_(strspn)(line, " \t\r");
      SizeT length = VG_(strcspn)(line, "\n");
      bool is_comment = *first == '!' || (is_fixed && (*line == 'c' || *line == '*'));
      bool is_directive = is_comment && VG_STREQN(SENTINEL - 1, first + 1, "$omp");
      /* "!$ " starts a statement that only OpenMP compiles. */
      SizeT sentinel =
         is_directive ? SENTINEL : is_comment && first[1] == '$' && VG_(isspace)(first[2]) ? 2 : 0;
      if ((sentinel || !is_comment) && first < line + length) {
         bool continues = is_fixed && length > CONTINUATION_COLUMN && *line != '\t'
                          && line[CONTINUATION_COLUMN] != ' ' && line[CONTINUATION_COLUMN] != '0';
         if (!goes_on && !continues)
            end_fortran_statement(lexer);
         if (is_directive && !lexer->in_directive) {
            set_directive(lexer, true);
            add(lexer, TOKEN_WORD, "pragma", sizeof "pragma" - 1);
            add(lexer, TOKEN_WORD, "omp", sizeof "omp" - 1);
         }
         lexer->at = continues ? line + CONTINUATION_COLUMN + 1 : first + sentinel;
         goes_on = split_fortran_line(lexer);
      }
      skip_to(lexer, line + length + 1);
   }
   end_fortran_statement(lexer);
}

XArray *source_tokens(HChar *text, Language language)
{
   Lexer lexer = {text, 1, false, VG_(newXA)(VG_(malloc), "tokens", VG_(free), sizeof(Token))};
   for (HChar *at = text; language != LANGUAGE_C && *at; at++)
      *at = VG_(tolower)(*at);
   if (language == LANGUAGE_C)
      split_c(&lexer);
   else
      split_fortran(&lexer, language == LANGUAGE_FIXED_FORTRAN);
   set_directive(&lexer, false);
   add(&lexer, TOKEN_END, "", 0);
   add(&lexer, TOKEN_END, "", 0);
   return lexer.tokens;
}
