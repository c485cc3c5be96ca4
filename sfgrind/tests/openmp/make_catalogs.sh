#!/bin/sh
# Writes NAME.po and a template NAME.pot whose messages all differ a little from it, and merges
# them without the tool into NAME.plain.
# SPDX-License-Identifier: GPL-2.0-or-later
#
# usage: make_catalogs.sh NAME [MSGMERGE-OPTION...]
name=$1
shift

catalog() {
   printf '%s\n' 'msgid ""' 'msgstr "Content-Type: text/plain; charset=UTF-8\n"'
   seq 40 | sed "s/.*/\nmsgid \"cannot $1 the file number &\"\nmsgstr \"$2\"/"
}

catalog open 'Datei &' >"$name.po"
catalog read '' >"$name.pot"
msgmerge -q "$@" "$name.po" "$name.pot" -o "$name.plain" || exit 2
