# Links the tool and its preload the way Valgrind links its own.
# SPDX-License-Identifier: GPL-2.0-or-later

include sfgrind/sources.mk

tool_files = sfgrind/sfgrind-amd64-linux sfgrind/vgpreload_sfgrind-amd64-linux.so
pkglibexec_PROGRAMS = $(tool_files)

# Neither has a libc. These flags follow the user's CFLAGS, so that hardening cannot undo them.
no_libc_cflags = -fno-stack-protector -fno-builtin -fno-strict-aliasing -U_FORTIFY_SOURCE

tool_cppflags = $(AM_CPPFLAGS) $(VALGRIND_CPPFLAGS) -DSFGRIND_IN_VALGRIND
tool_cflags = $(no_libc_cflags) -fno-pie $(LTO_CFLAGS)
sfgrind_sfgrind_amd64_linux_SHORTNAME = tool
sfgrind_sfgrind_amd64_linux_SOURCES = $(core_sources) $(tool_sources)
sfgrind_sfgrind_amd64_linux_CPPFLAGS = $(tool_cppflags)
sfgrind_sfgrind_amd64_linux_CFLAGS = $(AM_CFLAGS) -O2 -g
sfgrind_sfgrind_amd64_linux_LDADD = $(VALGRIND_TOOL_LIBS)
sfgrind_sfgrind_amd64_linux_LINK = $(CCLD) $(AM_CFLAGS) -O2 -g $(CFLAGS) $(tool_cflags) \
   -static -no-pie -nodefaultlibs -nostartfiles -u _start -Wl,--build-id=none \
   -Wl,--wrap=vgPlain_string_match,--wrap=vgPlain_di_notify_mmap \
   -Wl,--wrap=vgModuleLocal_read_debuginfo_dwarf3,--wrap=vgPlain_DebugInfo_syms_getidx \
   -Wl,--wrap=vgSysWrap_linux_sys_futex_before \
   -Wl,-Ttext-segment=$(VALGRIND_LOAD_ADDRESS) -o $@
$(sfgrind_sfgrind_amd64_linux_OBJECTS): override CFLAGS += $(tool_cflags)

preload_cppflags = $(AM_CPPFLAGS) $(VALGRIND_CPPFLAGS)
# Valgrind finds each wrapper by its name, so no two may be folded into one.
# Unoptimised, it would keep unused code of sfgrind.h that needs libgcc_s.
preload_cflags = $(no_libc_cflags) -O2 -fPIC -fno-omit-frame-pointer -fexceptions -fno-lto \
   $(NO_ICF_CFLAGS)
sfgrind_vgpreload_sfgrind_amd64_linux_so_SHORTNAME = preload
sfgrind_vgpreload_sfgrind_amd64_linux_so_SOURCES = $(preload_sources)
sfgrind_vgpreload_sfgrind_amd64_linux_so_CPPFLAGS = $(preload_cppflags)
sfgrind_vgpreload_sfgrind_amd64_linux_so_CFLAGS = $(AM_CFLAGS) -g
sfgrind_vgpreload_sfgrind_amd64_linux_so_LINK = $(CCLD) -nodefaultlibs -shared \
   -Wl,-z,interpose,-z,initfirst -Wl,--whole-archive \
   $(VALGRIND_ARCHIVEDIR)/libreplacemalloc_toolpreload-amd64-linux.a -Wl,--no-whole-archive -o $@
$(sfgrind_vgpreload_sfgrind_amd64_linux_so_OBJECTS): override CFLAGS += $(preload_cflags)
