/* Taking an assignment or a directive apart.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "source/statement.h"
#include "source/tokens.h"

/* The tokens from `first` up to, but without, `end`. */
typedef struct {
   const Token *first, *end;
} Span;

static bool is_one_of(const Token *token, const HChar *signs)
{
   return token->kind == TOKEN_SIGN && VG_(strchr)(signs, *token->text);
}

/* Steps over a bracket with all that it holds. */
static const Token *next_outer(const Token *token)
{
   Int depth = 0;
   do
      depth += is_one_of(token, "([") - is_one_of(token, ")]");
   while ((++token)->kind != TOKEN_END && depth > 0);
   return token;
}

static bool same_token(const Token *a, const Token *b)
{
   return a->length == b->length && !VG_(memcmp)(a->text, b->text, a->length);
}

static bool repeats(Span target, const Token *at)
{
   for (; target.first < target.end; target.first++, at++)
      if (at->kind == TOKEN_END || !same_token(target.first, at))
         return false;
   return true;
}

static UInt mentions(Span target, Span value)
{
   const Token *name = target.first;
   while (name + 1 < target.end && name->kind != TOKEN_WORD)
      name++;
   UInt count = 0;
   for (; value.first < value.end; value.first++)
      count += same_token(name, value.first);
   return count;
}

static const HChar *reduction_for(const Token *sign)
{
   static const HChar signs[] = "+-*&|^", *const operators[] = {"+", "+", "*", "&", "|", "^"};
   return is_one_of(sign, signs) ? operators[VG_(strchr)(signs, *sign->text) - signs] : NULL;
}

static bool has_outer_sign(Span value, const HChar *signs)
{
   for (; value.first < value.end; value.first = next_outer(value.first))
      if (is_one_of(value.first, signs))
         return true;
   return false;
}

/* For x = x + y, x = y + x and x = max(x, y). */
static const HChar *reduction_in(Span target, Span value)
{
   Word length = target.end - target.first;
   if (mentions(target, value) != 1 || value.end - value.first < length + 2)
      return NULL;
   const Token *call = value.first + (token_is(value.first, "std") ? 3 : 0);
   if (call + 1 < value.end && next_outer(call + 1) == value.end
       && (repeats(target, call + 2) || repeats(target, value.end - 1 - length))) {
      if (token_is(call, "max") || token_is(call, "fmax"))
         return "max";
      if (token_is(call, "min") || token_is(call, "fmin"))
         return "min";
   }
   const Token *sign = repeats(target, value.first)          ? value.first + length
                       : repeats(target, value.end - length) ? value.end - length - 1
                                                             : NULL;
   if (!sign || (token_is_sign(sign, '-') && sign != value.first + length)
       || !is_one_of(sign, "+-*") || is_one_of(sign + 1, "*>")
       || has_outer_sign(value, token_is_sign(sign, '*') ? "+-/%?<&|^" : "?<&|^"))
      return NULL;
   return reduction_for(sign);
}

static bool is_constant(Span value)
{
   for (const Token *token = value.first; token < value.end; token++)
      if (token->kind == TOKEN_WORD
          && !VG_(isdigit)(*token->text) && !token_is(token, "true") && !token_is(token, "false")
                  && !token_is(token, "NULL") && !token_is(token, "nullptr"))
         return false;
   return value.first < value.end;
}

static Statement assignment(const Token *start, const Token *equals)
{
   bool is_compound = is_one_of(equals - 1, "+-*/%&|^<>");
   Span target = {start, equals - is_compound}, value = {equals + 1, equals + 1};
   while (value.end->kind != TOKEN_END && !token_is_sign(value.end, ';'))
      value.end++;
   const HChar *reduction = !is_compound              ? reduction_in(target, value)
                            : mentions(target, value) ? NULL
                                                      : reduction_for(equals - 1);
   return (Statement){reduction                            ? STATEMENT_ACCUMULATES
                      : !is_compound && is_constant(value) ? STATEMENT_ASSIGNS_CONSTANT
                                                           : STATEMENT_ASSIGNS,
                      reduction};
}

static Statement only_assignment(const Token *start)
{
   Statement found = {0};
   UInt count = 0;
   for (const Token *token = start; token->kind != TOKEN_END; token = next_outer(token)) {
      if (token_is(token, "if") || token_is(token, "for") || token_is(token, "while")) {
         start = next_outer(token + 1);
      } else if (is_one_of(token, ";{}") || token_is(token, "else")) {
         start = token + 1;
      } else if (is_one_of(token, "+-") && same_token(token, token + 1)) {
         found = (Statement){STATEMENT_ACCUMULATES, "+"};
         count++;
      } else if (token > start && token_is_sign(token, '=') && !token_is_sign(token + 1, '=')
                 && !is_one_of(token - 1, "=!")) {
         found = assignment(start, token);
         count++;
      }
   }
   return count == 1 ? found : (Statement){0};
}

static XArray *tokens_of(HChar *line, bool is_fortran)
{
   return source_tokens(line, is_fortran ? LANGUAGE_FREE_FORTRAN : LANGUAGE_C);
}

Statement statement_on(const HChar *line, bool is_fortran)
{
   HChar *copy = VG_(strdup)("statement", line);
   XArray *tokens = tokens_of(copy, is_fortran);
   Statement statement = only_assignment(VG_(indexXA)(tokens, 0));
   VG_(deleteXA)(tokens);
   VG_(free)(copy);
   return statement;
}

unsigned directive_on(const HChar *line, bool is_fortran)
{
   static const struct {
      const HChar *word;
      DirectiveMark mark;
   } words[] = {{"omp", DIRECTIVE_IS_OPENMP},     {"for", DIRECTIVE_LOOP},
                {"do", DIRECTIVE_LOOP},           {"single", DIRECTIVE_SINGLE},
                {"sections", DIRECTIVE_SECTIONS}, {"nowait", DIRECTIVE_NOWAIT},
                {"end", DIRECTIVE_END},           {"parallel", DIRECTIVE_PARALLEL}};
   HChar *copy = VG_(strdup)("statement", line);
   XArray *tokens = tokens_of(copy, is_fortran);
   unsigned marks = 0;
   const Token *token = VG_(indexXA)(tokens, 0);
   if (token->kind == TOKEN_DIRECTIVE)
      for (; token->kind != TOKEN_END && token->kind != TOKEN_END_OF_DIRECTIVE;
           token = next_outer(token))
         for (size_t i = 0; i < SF_COUNT(words); i++)
            marks |= token_is(token, words[i].word) ? words[i].mark : 0;
   VG_(deleteXA)(tokens);
   VG_(free)(copy);
   return marks & DIRECTIVE_IS_OPENMP ? marks : 0;
}

/* Both follow the nesting through one line, and say whether the outermost statement ends there. */
static bool ends_statement(const Token *token, Int *depth)
{
   bool ends = false;
   for (; token->kind != TOKEN_END; token++) {
      *depth += is_one_of(token, "({") - is_one_of(token, ")}");
      ends = *depth <= 0 && is_one_of(token, ";}");
   }
   return ends;
}

static bool ends_do_loop(const Token *token, Int *depth)
{
   token += token->kind == TOKEN_WORD && token_is_sign(token + 1, ':') ? 2 : 0;
   *depth += token_is(token, "do");
   return (token_is(token, "enddo") || (token_is(token, "end") && token_is(token + 1, "do")))
          && --*depth <= 0;
}

UInt construct_end(SourceText source, UInt directive)
{
   bool is_fortran = source.is_fortran, ends = false;
   unsigned kind =
      directive_on(source_text_line(source, directive), is_fortran) & DIRECTIVE_SHARES_WORK;
   Int depth = 0;
   for (UInt line = directive + 1; line <= source.lines; line++) {
      unsigned marks = directive_on(source_text_line(source, line), is_fortran);
      if (marks & DIRECTIVE_END && marks & kind)
         return line;
      HChar *copy = VG_(strdup)("statement", source_text_line(source, line));
      XArray *tokens = tokens_of(copy, is_fortran);
      const Token *first = VG_(indexXA)(tokens, 0);
      bool is_past = ends && !token_is(first, "else");
      ends = is_fortran ? kind == DIRECTIVE_LOOP && ends_do_loop(first, &depth)
                        : ends_statement(first, &depth);
      VG_(deleteXA)(tokens);
      VG_(free)(copy);
      if (is_past)
         return line - 1;
   }
   return source.lines;
}
