/* Taking off what compilers add to a name.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/symbol.h"
#include "debuginfo/source_variable.h"

enum { LONGEST_ARGUMENTS = 16, RUST_HASH_DIGITS = 16 };

static bool starts_with(const HChar *text, const HChar *start)
{
   return VG_STREQN(VG_(strlen)(start), text, start);
}

/* What follows the bracket that closes the one at `at`. */
static const HChar *past_brackets(const HChar *at)
{
   Int depth = 0;
   do {
      if (starts_with(at, "->"))
         at++;
      else
         depth += (VG_(strchr)("<([{", *at) != NULL) - (VG_(strchr)(">)]}", *at) != NULL);
   } while (*++at && depth > 0);
   return at;
}

static void append(Phrase *name, const HChar *text, SizeT length)
{
   SizeT room = sizeof name->text - 1 - VG_(strlen)(name->text);
   VG_(strncat)(name->text, text, SF_MIN(length, room));
}

static const HChar *past_operator(const HChar *at)
{
   at += sizeof "operator" - 1;
   if (starts_with(at, "()"))
      return at + 2;
   return at + (*at == ' ' ? VG_(strcspn)(at, "(") : VG_(strspn)(at, "+-*/%^&|~!=<>,[]"));
}

static bool is_rust_hash(const HChar *at)
{
   return starts_with(at, "::h") && VG_(strspn)(at + 3, "0123456789abcdef") == RUST_HASH_DIGITS;
}

/* Copies a demangled name without its return type, parameters, ABI tags and suffixes. Long template
 * arguments become <...>. */
static Phrase shortened(const HChar *symbol)
{
   Phrase name = {{0}};
   UInt open = 0; /* Rust's <Type as Trait>::function */
   for (const HChar *at = symbol, *next; *at && *at != '.' && *at != '@' && !is_rust_hash(at);
        at = next) {
      bool starts_part = at == symbol || at[-1] == ':' || at[-1] == ' ';
      next = VG_(strchr)("<([{", *at) ? past_brackets(at) : at + 1;
      if (starts_part && starts_with(at, "operator")) {
         next = past_operator(at);
         append(&name, at, next - at);
      } else if (starts_with(at, "(anonymous namespace)::")) {
         next += 2;
      } else if (*at == '(' && !open) {
         /* Parameters end the name, unless it goes on to something local to the function. */
         next += starts_with(next, " const") ? sizeof " const" - 1 : 0;
         if (!starts_with(next, "::"))
            break;
      } else if (starts_with(at, "{lambda")) {
         append(&name, "{lambda}", sizeof "{lambda}");
      } else if (*at == '<' && (at == symbol || at[-1] == '<')) {
         open++;
         next = at + 1;
         append(&name, at, 1);
      } else if (open && (*at == '>' || *at == ' ' || *at == '(')) {
         open -= *at == '>';
         append(&name, at, next - at);
      } else if (*at == '<' && next - at > LONGEST_ARGUMENTS) {
         append(&name, "<...>", sizeof "<...>");
      } else if (*at == ' ') {
         if (*next == '[')
            break;
         if (*next != '<')
            name.text[0] = 0; /* that was the return type */
      } else if (*at != '[') {
         append(&name, at, next - at);
      }
   }
   return name;
}

Phrase symbol_as_written(const HChar *symbol)
{
   if (!VG_(clo_demangle) || VG_STREQ(symbol, "(below main)"))
      return phrase("%s", symbol);
   if (starts_with(symbol, ".omp_") || starts_with(symbol, "__omp_"))
      return phrase("OpenMP %s", VG_(strstr)(symbol, "task") ? "task" : "construct");
   HChar *copy = VG_(strdup)("symbol", symbol);
   const HChar *plain = copy;
   if (starts_with(copy, "_Z") || starts_with(copy, "_R")) {
      /* The demanglers give up on some suffixes. Rust's older names have dots of their own. */
      static const HChar *const suffixes[] = {".llvm.", "._omp_", ".omp_", ".lto_", ".__uniq."};
      for (size_t i = 0; i < SF_COUNT(suffixes); i++)
         if (VG_(strstr)(copy, suffixes[i]))
            *VG_(strstr)(copy, suffixes[i]) = 0;
      VG_(demangle)(True, False, copy, &plain);
   }
   Phrase name = shortened(plain);
   VG_(free)(copy);
   HChar *mark = starts_with(name.text, "__") ? VG_(strstr)(name.text + 2, "_MOD_") : NULL;
   if (!mark)
      return name.text[0] ? name : phrase("%s", symbol);
   *mark = 0;
   return phrase("%s::%s", name.text + 2, mark + sizeof "_MOD_" - 1);
}

Phrase function_as_written(const HChar *symbol, Addr ip)
{
   Phrase name = symbol_as_written(symbol);
   SizeT length = VG_(strlen)(name.text);
   if (!VG_(clo_demangle) || !length || name.text[length - 1] != '_')
      return name;
   /* Fortran's external names end in an underscore, and its main program is MAIN__. */
   Die function = source_function_at(ip);
   if (!function.tag || !function.unit->is_fortran)
      return name;
   if (VG_STREQ(name.text, "MAIN__"))
      return phrase("%s", VG_(strchr)(symbol, '.') ? "main program" : die_name(function));
   name.text[length - 1] = 0;
   return name;
}
