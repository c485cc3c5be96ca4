/* What each line shows of its moves.
 *
 * The simple model would preprocess and parse the file. This only reads tokens, twice: to learn the
 * names that the file and its headers declare, and to mark the lines. A function's moves have lines
 * of their own, so only a macro, a built-in, a directive or assembly can put an atomic one on a
 * line. A name that is not shown to be something else may be such a macro, and makes its line
 * unclear. A macro is not expanded, but has the marks of all its definitions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "source/scan.h"
#include "source/tokens.h"

/* Beside LineMarks: the marks hold for the statement that follows, as a directive's do. */
enum { GOVERNS = 256, DOUBTS = LINE_UNCLEAR | LINE_MAY_LOAD, DEEPEST_MACRO = 100 };

typedef enum { AS_OPERAND, AS_CALL, AS_STATEMENT, ROLES } Role;

typedef struct Name {
   struct Name *next; /* these two are a VgHashNode */
   UWord hash;
   struct Use *body;              /* a macro's words */
   UShort own, dropped;           /* marks that its body has, and those that stay inside it */
   bool is_declared, is_uncalled; /* the latter: it stands without arguments somewhere */
   UInt marked_in[ROLES];         /* the pass for which `marks` holds */
   UShort marks[ROLES];
   HChar text[];
} Name;

typedef struct Use {
   struct Use *next;
   Name *name;
   bool is_call, is_last;
} Use;

typedef struct {
   const Reading *file;
   bool declares;                 /* the statement so far could be a declaration */
   bool in_declaration;           /* it is one, so a comma leads to a further name */
   bool tests_openmp;             /* the last condition did */
   unsigned governing, enclosing; /* marks of this statement and this call */
   Int parentheses, depth, dead;  /* open in that call, that statement, and an `#if 0` */
} Scan;

static const HChar *const harmless[] = {
   "__builtin_*",        "_mm*", "__m???*", "omp_*", "*_fence", "SFGRIND_*", "VALGRIND_*",
   "__sync_synchronize", NULL};
static const HChar *const ordinary_operations[] = {"__atomic_*", "__sync_*", "g_atomic_*", NULL};
static const HChar *const typed_operations[] = {"atomic_load*",
                                                "atomic_store*",
                                                "atomic_fetch_*",
                                                "atomic_*exchange*",
                                                "atomic_flag_*",
                                                "__c??_atomic_*",
                                                NULL};
static const HChar *const stores[] = {"*atomic_store*", "*atomic*_clear*", "__sync_lock_release",
                                      "g_atomic_*_set", NULL};

static VgHashTable *names;
static UInt pass;

static Name *name_of(const Token *word)
{
   UWord hash = 0xCBF29CE484222325U;
   for (UInt i = 0; i < word->length; i++)
      hash = (hash ^ (UChar)word->text[i]) * 0x100000001B3U;
   names = names ? names : VG_(HT_construct)("names");
   Name *name = VG_(HT_lookup)(names, hash);
   if (!name) {
      name = VG_(calloc)("names", 1, sizeof *name + word->length + 1);
      name->hash = hash;
      VG_(memcpy)(name->text, word->text, word->length);
      VG_(HT_add_node)(names, name);
   }
   return name;
}

static unsigned marks_of_name(Name *name, Role role, UInt depth)
{
   if (name->marked_in[role] == pass)
      return name->marks[role];
   name->marked_in[role] = pass;
   name->marks[role] = 0; /* as in a macro that names itself */
   if (matches_any(harmless, name->text))
      return 0;
   unsigned marks = name->own;
   bool is_ordinary = matches_any(ordinary_operations, name->text);
   if (role != AS_OPERAND && (is_ordinary || matches_any(typed_operations, name->text)))
      marks = LINE_LOADS | (is_ordinary ? LINE_ON_ORDINARY_OBJECT : 0)
              | (matches_any(stores, name->text) ? LINE_STORES : 0);
   else if (is_ordinary || depth > DEEPEST_MACRO)
      marks = LINE_UNCLEAR;
   else if (!name->is_declared && (role == AS_OPERAND || !name->is_uncalled))
      marks = role == AS_OPERAND ? LINE_MAY_LOAD : LINE_UNCLEAR | (role == AS_CALL ? 0 : GOVERNS);
   else
      for (const Use *use = name->body; use; use = use->next)
         marks |= marks_of_name(use->name, use->is_last ? role : use->is_call, depth + 1);
   return name->marks[role] = marks & ~name->dropped;
}

static bool is_member(const Token *word)
{
   return token_is(word - 1, ". -> ::");
}

/* AS_STATEMENT is where a macro for a directive or a whole statement would stand. */
static Role role_of(const Token *word)
{
   bool stands_alone = word[1].kind <= TOKEN_WORD || token_is(word + 1, "( ;");
   return stands_alone && token_is(word - 1, "; { } ) : else do") && !is_member(word)
             ? AS_STATEMENT
             : token_is(word + 1, "(");
}

/* Given the words behind `pragma`. OpenMP's own are in lower case, and it expands macros. */
static unsigned marks_of_pragma(const Token *word, const Token *end)
{
   bool is_openmp = token_is(word, "omp");
   if (is_openmp && token_is(word + 1, "atomic")
       && (word[2].kind != TOKEN_WORD
           || tokens_hold(word, end, "read write update capture compare")))
      return LINE_ON_ORDINARY_OBJECT | LINE_LOADS | GOVERNS
             | (tokens_hold(word, end, "write") ? LINE_STORES : 0);
   if (tokens_hold(word, end, "atomic")
       || (is_openmp && word[1].kind == TOKEN_WORD && *word[1].text < 'a'))
      return LINE_UNCLEAR | GOVERNS;
   /* A reduction's variable is updated on the directive's line. */
   return is_openmp ? LINE_ON_ORDINARY_OBJECT | LINE_HAS_OPERAND : 0;
}

/* Assembly without an instruction. */
static bool is_compiler_barrier(const Token *word)
{
   const Token *text = word + (token_is(word + 1, "(") ? 2 : 3);
   return text->kind == TOKEN_LITERAL && text->length == 2 && token_is(text + 1, ": )");
}

/* What a word shows whatever its name was declared as. */
static unsigned marks_of_spelling(const Token *word)
{
   if (token_is(word, "_Pragma") && token_is(word + 2, "\""))
      return marks_of_pragma(word + 3, token_after_group(word + 1));
   if ((token_is(word, "asm __asm __asm__") && !is_compiler_barrier(word))
       || token_is(word, "_Pragma") || (token_is(word, "omp") && token_is(word + 1, ":")))
      return LINE_UNCLEAR | GOVERNS;
   bool is_method = is_member(word) && token_is(word + 1, "(") && token_is(word, "load store");
   return is_method ? LINE_LOADS | (token_is(word, "store") ? LINE_STORES : 0) : 0;
}

static const Token *after_token(const Token *token)
{
   return token_is(token, "_Pragma __attribute__") && token[1].kind ? token_after_group(token + 1)
                                                                    : token + 1;
}

/* Any other paste may give the name of a built-in or a macro. The token is its second sign. */
static bool pastes_operand(const Token *paste)
{
   return token_is(paste - 2, ",") || token_is(paste + 2, "# = [ . + - * / < >")
          || (paste[-3].kind == TOKEN_WORD && paste[2].kind == TOKEN_WORD)
          || (paste[1].kind == TOKEN_LITERAL && token_is(paste + 2, ", )"));
}

static void define_macro(const Token *word, const Token *end, bool is_trusted)
{
   Name *macro = name_of(word);
   macro->is_declared = true;
   macro->dropped |= is_trusted ? DOUBTS : 0;
   const Token *body =
      word[1].text == word->text + word->length ? token_after_group(word + 1) : word + 1;
   for (const Token *token = word + 1; token < end; token = after_token(token)) {
      if (token < body) {
         name_of(token)->is_declared = true;
      } else if (token_is(token, "; =")) {
         macro->dropped |= GOVERNS;
      } else if ((token_is(token, "##") && !pastes_operand(token))
                 || token - word > MOST_TOKENS / 2) {
         macro->own |= LINE_UNCLEAR;
      } else if (token->kind == TOKEN_WORD && !marks_of_spelling(token) && !is_member(token)) {
         Use *use = VG_(malloc)("names", sizeof *use);
         *use = (Use){macro->body, name_of(token), token_is(token + 1, "("), token + 1 == end};
         macro->body = use;
      } else {
         macro->own |= marks_of_spelling(token);
      }
   }
}

/* No expression has two words in a row. */
static void learn_token(Scan *scan, const Token *token)
{
   static const HChar operators[] = "return co_return case throw and or not";
   scan->parentheses =
      token_is(token, "{ }") ? 0 : scan->parentheses + token_is(token, "(") - token_is(token, ")");
   if (token->kind == TOKEN_WORD) {
      Name *name = name_of(token);
      Role role = role_of(token);
      bool follows_type =
         token[-1].kind == TOKEN_WORD
            ? !token_is(token - 1, operators)
            : role == AS_OPERAND && token_is(token - 1, "* &") && !token_is(token - 1, "&&");
      scan->in_declaration |= follows_type && scan->declares;
      name->is_uncalled |= role == AS_OPERAND;
      name->is_declared |=
         (role != AS_STATEMENT && (follows_type || scan->declares)) || token_is(token, operators);
   }
   bool may_declare = token->kind == TOKEN_WORD
                         ? !token_is(token, operators)
                         : token_is(token, "* & < > : ,") && !token_is(token, "<< &&");
   scan->in_declaration &= !token_is(token, "; { }");
   scan->declares = token_is(token, "; { }") || (token_is(token, ",") && scan->in_declaration)
                       ? scan->parentheses <= 0
                       : scan->declares && may_declare;
}

/* In Fortran, a name with nothing but its arguments is a keyword, or a macro for a directive. */
static unsigned marks_of_fortran_word(const Token *word)
{
   bool is_macro =
      token_is(word - 1, ";") && !VG_STREQN(3, word->text, "end")
      && token_is(token_is(word + 1, "(") ? token_after_group(word + 1) : word + 1, ";")
      && !token_is(word, "else do continue contains return exit cycle stop block case where forall "
                         "associate allocate deallocate nullify read write open close flush");
   return is_macro                                     ? LINE_UNCLEAR | GOVERNS
          : token_is(word, "atomic_define atomic_ref") ? LINE_UNCLEAR
                                                       : 0;
}

static unsigned marks_of_word(const Reading *file, const Token *word)
{
   if (file->is_fortran)
      return marks_of_fortran_word(word);
   if (marks_of_spelling(word) || is_member(word) || token_is(word + 2, "::"))
      return marks_of_spelling(word);
   return marks_of_name(name_of(word), role_of(word), 0) & ~(file->is_trusted ? DOUBTS : 0);
}

static void mark_token(Scan *scan, const Token *token)
{
   unsigned marks = token->kind == TOKEN_WORD ? marks_of_word(scan->file, token) : 0;
   /* No atomic construct is a loop, and none but a capture a block. */
   if (token_is(token, scan->governing & LINE_LOADS ? "for" : "for {"))
      scan->governing = 0;
   scan->governing |= marks & GOVERNS ? marks : 0;
   scan->enclosing |= token_is(token + 1, "(") && !token_is(token, "_Pragma") ? marks : 0;
   scan->file->marks[token->line] |= marks | scan->governing | scan->enclosing
                                     | (token->kind == TOKEN_WORD ? LINE_HAS_OPERAND : 0);
   scan->parentheses += token_is(token, "(") - token_is(token, ")");
   if (!scan->enclosing || token_is(token, scan->parentheses > 0 ? "{ ;" : "{ ; )"))
      scan->enclosing = scan->parentheses = 0;
   /* A Fortran macro's own line ends in a semicolon, which does not count. */
   scan->depth +=
      token_is(token, "{") + (scan->file->is_fortran && marks & GOVERNS) - token_is(token, "}");
   if (!scan->governing || (token_is(token, "; }") && scan->depth <= 0))
      scan->governing = scan->depth = 0;
   scan->depth -= scan->file->is_fortran && scan->depth && token_is(token, ";");
}

/* Whether it is a #line that gives some lines of this file the numbers of others. */
static bool renumbers_lines(const Reading *file, const Token *word, const Token *end)
{
   if (!token_is(word, "line") && word->kind != TOKEN_LITERAL)
      return false;
   const Token *number = word + token_is(word, "line"), *name = number + 1;
   const HChar *own = VG_(strrchr)(file->path, '/');
   own = own ? own + 1 : file->path;
   SizeT length = VG_(strlen)(own);
   bool names_another = name < end && name->kind == TOKEN_LITERAL
                        && (name->length < length + 2
                            || !VG_STREQN(length, name->text + name->length - 1 - length, own));
   return !names_another && (number == end || VG_(strtoll10)(number->text, NULL) != word->line + 1);
}

static void scan_directive(Scan *scan, const Token *word, const Token *end)
{
   bool opens = token_is(word, "if ifdef ifndef"), ends_branch = token_is(word, "else elif endif");
   if (scan->dead) {
      scan->dead += opens - (token_is(word, "endif") || (ends_branch && scan->dead == 1));
   } else if (opens) {
      scan->dead = token_is(word + 1, "0") && word + 2 == end;
      scan->tests_openmp = tokens_hold(word, end, "_OPENMP _openmp");
   } else if (scan->file->marks) {
      unsigned marks = token_is(word, "pragma") ? marks_of_pragma(word + 1, end) : 0;
      /* Whether the directive was compiled is not known. */
      if (ends_branch && scan->governing && !scan->tests_openmp)
         scan->governing = LINE_UNCLEAR | GOVERNS;
      /* Fortran's directives are continued by further ones. */
      marks |= scan->governing && tokens_hold(word, end, "write") ? LINE_STORES | GOVERNS : 0;
      scan->governing |= marks & GOVERNS ? marks : 0;
      scan->file->marks[0] |= renumbers_lines(scan->file, word, end) ? LINE_UNCLEAR : 0;
      for (; word < end; word++)
         scan->file->marks[word->line] |= marks | scan->governing;
   } else if (token_is(word, "define") && word[1].kind == TOKEN_WORD) {
      define_macro(word + 1, end, scan->file->is_trusted);
      Scan body = {.file = scan->file};
      for (word += 3; word < end; word = after_token(word))
         learn_token(&body, word);
   } else if (token_is(word, "include") && word[1].kind == TOKEN_LITERAL && word[1].length > 2) {
      scan->file->include(scan->file, name_of(word + 1)->text);
   }
}

void source_scan(HChar *text, const Reading *reading)
{
   Scan scan = {reading, .declares = true};
   Lexer *lexer = VG_(malloc)("source", sizeof *lexer);
   pass++;
   for (lexer_start(lexer, text, reading->is_fortran); *lexer->at;) {
      const Token *token = lexer_next_line(lexer);
      if (token_is(token, "#"))
         scan_directive(&scan, token + 1, token + lexer->count);
      else
         for (; token->kind && !scan.dead; token = after_token(token))
            (reading->marks ? mark_token : learn_token)(&scan, token);
   }
   VG_(free)(lexer);
}
