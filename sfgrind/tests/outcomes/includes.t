#!/usr/bin/perl
# The linter's check that includes run one way.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use File::Path qw(make_path);
use Test::More;
use Sfgrind::Run     qw(source_root spew run);
use Sfgrind::Scratch qw(enter_scratch);

my $check = source_root() . '/.ci/check-includes';
plan skip_all => 'a release has no linter' if !-e $check;
enter_scratch();

sub status_of {
    my ( $folder, $header ) = @_;
    make_path("sfgrind/$folder");
    spew( "sfgrind/$folder/file.c", qq{#include "$header"\n} );
    return run( [ $check, "sfgrind/$folder/file.c" ] )->{status};
}

is status_of( 'events',  'model/task.h' ),        0, 'down';
is status_of( 'model',   'events/frames.h' ),     1, 'up';
is status_of( 'history', 'process/heap.h' ),       1, 'from the portable core to the tool';
is status_of( 'model',   'tool/valgrind_api.h' ), 1, 'or to Valgrind';
is status_of( 'preload', 'model/task.h' ),        1, 'from the preload into the tool';

done_testing;
