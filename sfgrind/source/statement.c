/* Taking an assignment or a directive apart.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "source/statement.h"
#include "source/tokens.h"

/* The tokens from `first` up to, but without, `end`. */
typedef struct {
   const Token *first, *end;
} Span;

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
   return token_is(sign, "+ - * & | ^") ? operators[VG_(strchr)(signs, *sign->text) - signs] : NULL;
}

static bool has_outer_sign(Span value, const HChar *signs)
{
   for (; value.first < value.end; value.first = token_after_group(value.first))
      if (token_is(value.first, signs))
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
   if (call + 1 < value.end && token_after_group(call + 1) == value.end
       && (repeats(target, call + 2) || repeats(target, value.end - 1 - length))) {
      if (token_is(call, "max fmax"))
         return "max";
      if (token_is(call, "min fmin"))
         return "min";
   }
   const Token *sign = repeats(target, value.first)          ? value.first + length
                       : repeats(target, value.end - length) ? value.end - length - 1
                                                             : NULL;
   if (!sign || (token_is(sign, "-") && sign != value.first + length) || !token_is(sign, "+ - *")
       || token_is(sign + 1, "* >")
       || has_outer_sign(value, token_is(sign, "*") ? "+ - / % ? < & | ^" : "? < & | ^"))
      return NULL;
   return reduction_for(sign);
}

static bool is_constant(Span value)
{
   for (const Token *token = value.first; token < value.end; token++)
      if (token->kind == TOKEN_WORD && !token_is(token, "true false NULL nullptr"))
         return false;
   return value.first < value.end;
}

static Statement assignment(const Token *start, const Token *equals)
{
   bool is_compound = token_is(equals - 1, "+ - * / % & | ^ < >");
   Span target = {start, equals - is_compound}, value = {equals + 1, equals + 1};
   while (value.end->kind != TOKEN_END && !token_is(value.end, ";"))
      value.end++;
   const HChar *reduction = !is_compound              ? reduction_in(target, value)
                            : mentions(target, value) ? NULL
                                                      : reduction_for(equals - 1);
   return (Statement){reduction                            ? STATEMENT_ACCUMULATES
                      : !is_compound && is_constant(value) ? STATEMENT_ASSIGNS_CONSTANT
                                                           : STATEMENT_ASSIGNS,
                      reduction};
}

/* They last until the next call. */
static const Token *tokens_of(const HChar *line, bool is_fortran)
{
   static Lexer lexer;
   static HChar copy[MOST_TOKENS];
   lexer_start(&lexer, VG_(strncpy)(copy, line, sizeof copy - 1), is_fortran);
   lexer.is_fixed_form = false;
   return lexer_next_line(&lexer);
}

Statement statement_on(const HChar *line, bool is_fortran)
{
   const Token *start = tokens_of(line, is_fortran);
   Statement found = {0};
   UInt count = 0;
   for (const Token *token = start; token->kind != TOKEN_END; token = token_after_group(token)) {
      if (token_is(token, "if for while")) {
         start = token_after_group(token + 1);
      } else if (token_is(token, "; { } else")) {
         start = token + 1;
      } else if (token_is(token, "++ --")) {
         found = (Statement){STATEMENT_ACCUMULATES, "+"};
         count++;
      } else if (token > start && token_is(token, "=") && !token_is(token + 1, "=")
                 && !token_is(token - 1, "= !")) {
         found = assignment(start, token);
         count++;
      }
   }
   return count == 1 ? found : (Statement){0};
}

unsigned directive_on(const HChar *line, bool is_fortran)
{
   /* In the order of the DirectiveMarks. */
   static const HChar *const words[] = {"omp",    "for do", "single",  "sections",
                                        "nowait", "end",    "parallel"};
   const Token *token = tokens_of(line, is_fortran);
   unsigned marks = 0;
   for (bool is_directive = token_is(token, "#"); is_directive && token->kind;
        token = token_after_group(token))
      for (size_t i = 0; i < SF_COUNT(words); i++)
         marks |= token_is(token, words[i]) << i;
   return marks & DIRECTIVE_IS_OPENMP ? marks : 0;
}

/* Both follow the nesting through one line, and say whether the outermost statement ends there. */
static bool ends_statement(const Token *token, Int *depth)
{
   for (; token->kind; token++)
      *depth += token_is(token, "( {") - token_is(token, ") }");
   return *depth <= 0 && token[-1].line && token_is(token - 1, "; }");
}

static bool ends_do_loop(const Token *token, Int *depth)
{
   token += token->kind == TOKEN_WORD && token_is(token + 1, ":") ? 2 : 0;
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
      const Token *first = tokens_of(source_text_line(source, line), is_fortran);
      if (ends && !token_is(first, "else"))
         return line - 1;
      ends = is_fortran ? kind == DIRECTIVE_LOOP && ends_do_loop(first, &depth)
                        : ends_statement(first, &depth);
   }
   return source.lines;
}
