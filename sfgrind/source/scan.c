/* Marking the lines that have atomic operations.
 *
 * The simple model would preprocess and parse the file. This only reads tokens. An operation marks
 * all the lines of its call or its statement. A macro is not expanded, but has the marks of its
 * body, in any file that is read later. Of conditions, only `#if 0` is understood.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "source/scan.h"
#include "source/tokens.h"

/* Beside LineMarks. The macro ends in a directive, which governs the statement behind its use. */
enum { MARK_GOVERNS = 32, MARK_DECLARED = 64, LONGEST_NAME = 100, LONGEST_STATEMENT = 2000 };
enum { ATOMIC_MARKS = LINE_LOADS | LINE_STORES | LINE_ON_ORDINARY_OBJECT };

typedef struct {
   LineMarks lines;
   IncludeHandler *include;
   void *context;
   bool is_fortran;
} Scan;

typedef struct Name {
   struct Name *next; /* these two are a VgHashNode */
   UWord hash;
   unsigned marks;
} Name;

static VgHashTable *names; /* of macros and declared functions */

static const HChar *const ordinary_operations[] = {"__atomic_*", "__sync_*", "g_atomic_*", NULL};
static const HChar *const typed_operations[] = {"atomic_*", "__c11_atomic_*", "__cxx_atomic_*",
                                                NULL};
static const HChar *const stores[] = {"*atomic_store*", "*atomic_flag_clear*",
                                      "__atomic_clear", "__sync_lock_release",
                                      "g_atomic_*_set", NULL};
static const HChar *const keywords[] = {"if", "for", "while", "switch", "return", "sizeof", NULL};

static Name *name_of(const Token *word, bool make)
{
   UWord hash = 0xCBF29CE484222325U;
   for (UInt i = 0; i < word->length; i++)
      hash = (hash ^ (UChar)word->text[i]) * 0x100000001B3U;
   if (!names)
      names = VG_(HT_construct)("names");
   Name *name = VG_(HT_lookup)(names, hash);
   if (!name && make) {
      name = VG_(malloc)("names", sizeof *name);
      *name = (Name){.hash = hash, .marks = MARK_DECLARED};
      VG_(HT_add_node)(names, name);
   }
   return name;
}

/* The word is not the first token. */
static unsigned marks_of_word(const Token *word)
{
   const Name *name = name_of(word, false);
   unsigned marks = name ? name->marks & ~MARK_DECLARED : 0;
   if (!token_is_sign(word + 1, '(') || word->length > LONGEST_NAME)
      return marks;
   if (token_is_sign(word - 1, '.') || token_is_sign(word - 1, '>'))
      return token_is(word, "load")    ? LINE_LOADS
             : token_is(word, "store") ? LINE_LOADS | LINE_STORES
                                       : 0;
   HChar text[LONGEST_NAME + 1];
   VG_(strncpy)(text, word->text, word->length)[word->length] = 0;
   if (VG_(strstr)(text, "fence") || VG_STREQ(text, "__sync_synchronize"))
      return marks;
   if (matches_any(ordinary_operations, text))
      marks |= LINE_LOADS | LINE_ON_ORDINARY_OBJECT;
   else if (matches_any(typed_operations, text))
      marks |= LINE_LOADS;
   else
      return marks | (name || matches_any(keywords, text) ? 0 : LINE_CALLS_UNKNOWN);
   return marks | (matches_any(stores, text) ? LINE_STORES : 0);
}

static const Token *end_of_directive(const Token *token)
{
   for (int depth = 0; token->kind != TOKEN_END; token++)
      if ((depth += (token->kind == TOKEN_DIRECTIVE) - (token->kind == TOKEN_END_OF_DIRECTIVE))
          == 0)
         break;
   return token;
}

static unsigned marks_of_pragma(const Token *directive)
{
   const Token *end = end_of_directive(directive);
   if (end - directive < 4 || !token_is(directive + 1, "pragma") || !token_is(directive + 2, "omp"))
      return 0;
   /* A reduction's variable is updated on the directive's line. */
   unsigned marks = LINE_ON_ORDINARY_OBJECT;
   if (!token_is(directive + 3, "atomic"))
      return marks;
   for (const Token *clause = directive + 4; clause < end; clause++)
      marks |= token_is(clause, "write") ? LINE_STORES : 0;
   return marks | LINE_LOADS | MARK_GOVERNS;
}

/* The token that closes the first bracket from here on or, if `stop` comes first, that sign. */
static const Token *end_of_group(const Token *token, HChar open, HChar close, HChar stop)
{
   for (int depth = 0, length = 0; token->kind != TOKEN_END && length < LONGEST_STATEMENT;
        token++, length++) {
      depth += token_is_sign(token, open);
      if (token_is_sign(token, close) ? --depth <= 0 : !depth && token_is_sign(token, stop))
         break;
   }
   return token;
}

static void mark(Scan *scan, const Token *first, const Token *last, unsigned marks)
{
   if (marks & MARK_GOVERNS)
      last = end_of_group(last, '{', '}', ';');
   for (UInt line = first->line; line <= last->line; line++)
      scan->lines.marks[line] |= marks & (ATOMIC_MARKS | LINE_CALLS_UNKNOWN);
}

static void define_macro(const Token *name, const Token *end)
{
   unsigned marks = 0;
   for (const Token *token = name + 1; token < end; token++) {
      if (token->kind == TOKEN_WORD)
         marks |= marks_of_word(token);
      else if (token->kind == TOKEN_DIRECTIVE)
         marks |= marks_of_pragma(token);
      /* The directive's statement is part of the macro. */
      else if (token_is_sign(token, ';') || token_is_sign(token, '='))
         marks &= ~MARK_GOVERNS;
   }
   name_of(name, true)->marks |= marks;
}

static void include_header(const Scan *scan, const Token *string)
{
   if (string->kind != TOKEN_STRING || string->length < 3)
      return;
   HChar *header = VG_(calloc)("source", 1, string->length);
   scan->include(VG_(strncpy)(header, string->text + 1, string->length - 2), *string->text == '"',
                     scan->context);
   VG_(free)(header);
}

/* From `#if 0` to the directive that ends its branch. */
static const Token *end_of_dead_branch(const Token *token)
{
   for (int depth = 0; token->kind != TOKEN_END; token++) {
      if (token->kind != TOKEN_DIRECTIVE || token[1].length < 2)
         continue;
      depth += VG_STREQN(2, token[1].text, "if") - token_is(token + 1, "endif");
      if (!depth || (depth == 1 && VG_STREQN(2, token[1].text, "el")))
         break;
   }
   return end_of_directive(token);
}

/* Returns its last token. */
static const Token *scan_directive(Scan *scan, const Token *directive)
{
   const Token *end = end_of_directive(directive), *word = directive + 1;
   if (end - directive < 3)
      return end;
   if (token_is(word, "define"))
      define_macro(word + 1, end);
   else if (token_is(word, "include"))
      include_header(scan, word + 1);
   else if (token_is(word, "if") && token_is(word + 1, "0") && word + 2 == end)
      return end_of_dead_branch(directive);
   else
      mark(scan, directive, end, marks_of_pragma(directive));
   return end;
}

static void scan_word(Scan *scan, const Token *word)
{
   bool is_call = token_is_sign(word + 1, '(');
   /* No expression has two words in a row, so this declares a function. */
   if (is_call && word[-1].kind == TOKEN_WORD && !token_is(word - 1, "return")
       && !token_is(word - 1, "else") && !token_is(word - 1, "do"))
      name_of(word, true);
   unsigned marks = marks_of_word(word);
   if (marks)
      mark(scan, word, is_call ? end_of_group(word, '(', ')', 0) : word, marks);
}

static Language language_of(const HChar *path)
{
   static const HChar *const free_form[] = {"*.f9?", "*.F9?", "*.f0?", "*.F0?", "*.f18", NULL};
   static const HChar *const fixed_form[] = {"*.f",   "*.F",   "*.for", "*.FOR",
                                             "*.f77", "*.ftn", NULL};
   return matches_any(free_form, path)    ? LANGUAGE_FREE_FORTRAN
          : matches_any(fixed_form, path) ? LANGUAGE_FIXED_FORTRAN
                                          : LANGUAGE_C;
}

LineMarks source_scan(const HChar *path, HChar *text, IncludeHandler *include, void *context)
{
   Language language = language_of(path);
   XArray *tokens = source_tokens(text, language);
   const Token *first = VG_(indexXA)(tokens, 0);
   UInt count = first[VG_(sizeXA)(tokens) - 1].line + 1;
   Scan scan = {{count, VG_(calloc)("source", 1, count)}, include, context, language != LANGUAGE_C};
   for (const Token *token = first; token->kind != TOKEN_END; token++) {
      if (token->kind == TOKEN_DIRECTIVE)
         token = scan_directive(&scan, token);
      else if (token->kind == TOKEN_WORD && token > first && !scan.is_fortran)
         scan_word(&scan, token);
   }
   VG_(deleteXA)(tokens);
   return scan.lines;
}
