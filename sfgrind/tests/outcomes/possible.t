#!/usr/bin/perl
# Possible races in each place where a user meets them, and what is believed of a source file.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Test::More;
use Sfgrind::Packages qw(subtest_with);
use Sfgrind::Run     qw(build_root slurp spew run);
use Sfgrind::Scratch qw(enter_scratch must checked findings);

enter_scratch();
must("gcc -O1 -pthread $RealBin/flags.c -o bare");

subtest 'text and exit status' => sub {
    my $quiet = checked('-q ./bare');
    is findings($quiet), '0 1 0', 'printed under -q';
    is $quiet->{status}, 0,       'no error';
    like $quiet->{err}, qr/unknown-move.*\n.*To settle it, build bare with -g/, 'reason and remedy';
    is checked('-q --strict=yes ./bare')->{status}, 66, 'an error under --strict';
    my $counted = checked('--show-possible=no ./bare');
    is findings($counted), '0 0 0', 'not shown';
    like $counted->{err}, qr/Possible races: 1,.*1 unknown-move/s, 'but counted, by reason';
    is findings( checked('-q ./bare 25') ), '0 20 0', 'text shows twenty';
};

subtest 'suppressions' => sub {
    my ($made) = checked('-q --gen-suppressions=all ./bare')->{err} =~ /^([{].*^[}])/ms;
    like $made, qr/sfgrind:Possible/, 'a kind of their own';
    for my $kind (qw(Possible Race)) {
        spew( 'made.supp', $made =~ s/:Possible/:$kind/r . "\n" );
        my $result = checked('-q --strict=yes --suppressions=made.supp ./bare');
        is findings($result) . " $result->{status}", '0 0 0 0', "$kind covers it";
    }
    spew( 'all.supp', "{\nall\nsfgrind:Possible\nobj:*\n}\n" );
    must("gcc -g -O1 -pthread $RealBin/flags.c -o known");
    is findings( checked('-q --suppressions=all.supp ./known') ), '1 0 0', 'Possible covers no race';
};

subtest_with ['libxml2-utils'], 'XML and sfgrind-report' => sub {
    checked('--xml=yes --xml-file=run.xml ./bare 25');
    is must(q{xmllint --xpath 'count(//error[kind="Possible"]//doubt[rule="unknown-move"])' run.xml})
        + 0, 25, 'XML has all';
    my $report = build_root() . '/sfgrind/tests/report/sfgrind-report';
    my $shown  = run("$report run.xml");
    like $shown->{out}, qr/Possible race/, 'listed';
    is $shown->{status}, 0, 'without failing';
    isnt run("$report --strict run.xml")->{status}, 0, 'except under --strict';
};

subtest 'stale source' => sub {
    my $text = slurp("$RealBin/flags.c");
    spew( 'own.c', $text );
    must('gcc -g -O1 -pthread own.c -o own');
    is findings( checked('-q ./own') ), '1 0 0', 'the source shows plain stores';
    spew( 'own.c', "\n\n$text" );
    must('touch -d "+1 minute" own.c');
    my $stale = checked('-q ./own');
    is findings($stale), '0 1 0', 'a newer one is not believed';
    like $stale->{err}, qr/Source not used:.*own[.]c/, 'and the run says so';
};

done_testing;
