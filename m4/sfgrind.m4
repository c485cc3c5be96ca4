# Finds the installed Valgrind and probes what differs between its releases.
# SPDX-License-Identifier: GPL-2.0-or-later

# Sets VALGRIND (the launcher), VALGRIND_TOOLDIR (the stock tools), VALGRIND_ARCHIVEDIR,
# VALGRIND_INCLUDEDIR, VALGRIND_LOAD_ADDRESS, VALGRIND_VERSION and VALGRIND_TOOL_LIBS.
AC_DEFUN([SFGRIND_FIND_VALGRIND], [
   AC_MSG_CHECKING([for Valgrind 3.19 or later])
   PKG_CHECK_EXISTS([valgrind >= 3.19], [],
      [AC_MSG_ERROR([not found: install it (Debian: valgrind), or add the folder of its valgrind.pc to PKG_CONFIG_PATH])])
   AC_SUBST([VALGRIND_VERSION], [$($PKG_CONFIG --modversion valgrind)])
   AC_MSG_RESULT([$VALGRIND_VERSION])

   vg_platform=$($PKG_CONFIG --variable=platform valgrind)
   AS_IF([test "$vg_platform" != amd64-linux],
      [AC_MSG_ERROR([sfgrind runs only on amd64-linux, but this Valgrind is for $vg_platform])])
   vg_prefix=$($PKG_CONFIG --variable=prefix valgrind)
   vg_libdir=$($PKG_CONFIG --variable=libdir valgrind)
   AC_SUBST([VALGRIND_INCLUDEDIR], [$($PKG_CONFIG --variable=includedir valgrind)])
   AC_SUBST([VALGRIND_LOAD_ADDRESS], [$($PKG_CONFIG --variable=valt_load_address valgrind)])
   AC_SUBST([VALGRIND_ARCHIVEDIR], [$vg_libdir/valgrind])
   AS_IF([test ! -f "$VALGRIND_ARCHIVEDIR/libcoregrind-amd64-linux.a"],
      [AC_MSG_ERROR([$VALGRIND_ARCHIVEDIR lacks the archives that tools link with (Fedora: valgrind-tools-devel)])])

   VALGRIND_TOOL_LIBS="-L$VALGRIND_ARCHIVEDIR -lcoregrind-amd64-linux -lvex-amd64-linux -lgcc"
   AS_IF([test -f "$VALGRIND_ARCHIVEDIR/libgcc-sup-amd64-linux.a"],
      [VALGRIND_TOOL_LIBS="$VALGRIND_TOOL_LIBS -lgcc-sup-amd64-linux"])
   AC_SUBST([VALGRIND_TOOL_LIBS])

   AC_ARG_VAR([VALGRIND], [the launcher of the Valgrind that valgrind.pc describes])
   AC_PATH_PROG([VALGRIND], [valgrind], [], [$vg_prefix/bin$PATH_SEPARATOR$PATH])
   AS_IF([test -z "$VALGRIND"], [AC_MSG_ERROR([the valgrind program was not found])])

   AC_ARG_VAR([VALGRIND_TOOLDIR], [the folder that holds Valgrind's own tools])
   AC_MSG_CHECKING([for Valgrind's tools])
   for vg_dir in "$vg_prefix/libexec/valgrind" "$vg_libdir/valgrind" "$vg_prefix/lib/valgrind"; do
      AS_IF([test -z "$VALGRIND_TOOLDIR" && test -f "$vg_dir/vgpreload_core-amd64-linux.so"],
         [VALGRIND_TOOLDIR=$vg_dir])
   done
   AS_IF([test ! -f "$VALGRIND_TOOLDIR/vgpreload_core-amd64-linux.so"],
      [AC_MSG_ERROR([not found: set VALGRIND_TOOLDIR to the folder of vgpreload_core-amd64-linux.so])])
   AC_MSG_RESULT([$VALGRIND_TOOLDIR])
])

# SFGRIND_PROBE(DEFINE, QUESTION, HEADER, BODY) adds -DDEFINE to VALGRIND_CPPFLAGS if BODY compiles.
AC_DEFUN([SFGRIND_PROBE], [
   AC_MSG_CHECKING([$2])
   sfgrind_saved_CPPFLAGS=$CPPFLAGS
   CPPFLAGS="$CPPFLAGS $VALGRIND_CPPFLAGS -Werror=incompatible-pointer-types -Werror=implicit-function-declaration"
   AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[
#include "pub_tool_basics.h"
#include "$3"
]], [[$4]])],
      [AC_MSG_RESULT([yes])
       VALGRIND_CPPFLAGS="$VALGRIND_CPPFLAGS -D$1"],
      [AC_MSG_RESULT([no])])
   CPPFLAGS=$sfgrind_saved_CPPFLAGS
])

# Sets VALGRIND_CPPFLAGS, for sources that include Valgrind's tool headers.
AC_DEFUN([SFGRIND_PROBE_VALGRIND], [
   AC_SUBST([VALGRIND_CPPFLAGS],
      ["-isystem $VALGRIND_INCLUDEDIR -DVGA_amd64=1 -DVGO_linux=1 -DVGP_amd64_linux=1 -DVGPV_amd64_linux_vanilla=1"])
   SFGRIND_PROBE([SFGRIND_HAVE_ORIG_ALIGN], [whether the memalign callback takes orig_align],
      [pub_tool_tooliface.h],
      [void *(*callback)(ThreadId, SizeT, SizeT, SizeT) = 0;
       VG_(needs_malloc_replacement)(0, 0, callback, 0, callback, callback, 0, 0, 0, 0, 0, 0, 0, 0, 0);])
   SFGRIND_PROBE([SFGRIND_HAVE_REALLOC_ZERO_OPTION], [whether the tool decides what realloc(p, 0) does],
      [pub_tool_replacemalloc.h], [return VG_(clo_realloc_zero_bytes_frees);])
])

# SFGRIND_OPTIONAL_CFLAG(VARIABLE, FLAG) sets VARIABLE to FLAG if a program builds with it.
AC_DEFUN([SFGRIND_OPTIONAL_CFLAG], [
   AC_MSG_CHECKING([whether $CC takes $2])
   sfgrind_saved_CFLAGS=$CFLAGS
   CFLAGS="$CFLAGS -Werror $2"
   AC_LINK_IFELSE([AC_LANG_SOURCE([[int main(void) { return 0; }]])],
      [AC_MSG_RESULT([yes])
       $1=$2],
      [AC_MSG_RESULT([no])])
   CFLAGS=$sfgrind_saved_CFLAGS
   AC_SUBST([$1])
])
