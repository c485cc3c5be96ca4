# Puts the tool where Valgrind's launcher finds it, in the build tree and when installed.
# SPDX-License-Identifier: GPL-2.0-or-later

EXTRA_DIST += packaging/launcher.in

# $(call write_launcher,TOOL_FOLDER,FILE)
write_launcher = $(SED) -e 's|[@]tooldir@|$(1)|' -e 's|[@]VALGRIND@|$(VALGRIND)|' \
   $(srcdir)/packaging/launcher.in >"$(2)" && chmod 755 "$(2)"

# $(call link_stock_files,TOOL_FOLDER): VALGRIND_LIB names one folder, which must hold everything.
link_stock_files = find "$(VALGRIND_TOOLDIR)/" -mindepth 1 -maxdepth 1 ! -name '*sfgrind*' \
   -exec ln -sfn -t "$(1)" {} +

noinst_SCRIPTS += vg-in-place
CLEANFILES += vg-in-place
vg-in-place: packaging/launcher.in Makefile
	$(AM_V_GEN)$(MKDIR_P) .in_place && $(call link_stock_files,.in_place) && \
	ln -sf -t .in_place $(addprefix ../,$(tool_files)) && \
	$(call write_launcher,$(abs_builddir)/.in_place,$@)

clean-local: clean-tests
	rm -rf .in_place
