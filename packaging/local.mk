# Puts the tool where Valgrind's launcher finds it, in the build tree and when installed.
# SPDX-License-Identifier: GPL-2.0-or-later

EXTRA_DIST += $(call files_matching,packaging/*)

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

# The stock launcher looks only in Valgrind's own folder. Links go there when no prefix was chosen
# or the folder lies inside the chosen one.
links_into_valgrind = $(filter $(UNCHOSEN_PREFIX),$(prefix))$(filter $(prefix)/%,$(VALGRIND_TOOLDIR))
installed_in = $(foreach file,$(notdir $(tool_files)),"$(DESTDIR)$(1)/$(file)")

install-exec-hook:
	$(MKDIR_P) "$(DESTDIR)$(bindir)"
	$(call link_stock_files,$(DESTDIR)$(pkglibexecdir))
	$(call write_launcher,$(pkglibexecdir),$(DESTDIR)$(bindir)/sfgrind)
	$(if $(links_into_valgrind),$(MKDIR_P) "$(DESTDIR)$(VALGRIND_TOOLDIR)" && \
	ln -sfr -t "$(DESTDIR)$(VALGRIND_TOOLDIR)" $(call installed_in,$(pkglibexecdir)))

uninstall-hook:
	rm -f "$(DESTDIR)$(bindir)/sfgrind" \
	   $(if $(links_into_valgrind),$(call installed_in,$(VALGRIND_TOOLDIR)))
	rm -rf "$(DESTDIR)$(pkglibexecdir)"

.PHONY: deb
CLEANFILES += sfgrind_$(VERSION)_amd64.deb
deb: all
	rm -rf deb-stage
	$(MAKE) $(AM_MAKEFLAGS) install prefix=/usr DESTDIR="$(abs_builddir)/deb-stage"
	$(srcdir)/packaging/make-deb deb-stage $(VERSION) "$(VALGRIND_TOOLDIR)"
	rm -rf deb-stage
