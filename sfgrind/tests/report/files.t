#!/usr/bin/perl
# sfgrind-report on files written here: merging, baselines, each format, and bad input.
# SPDX-License-Identifier: GPL-2.0-or-later
use v5.28;
use warnings;
use autodie;
use FindBin qw($RealBin);
use lib "$RealBin/../lib";
use Encode     qw(encode);
use File::Temp qw(tempdir);
use JSON::PP   qw(decode_json);
use Test::More;
use Sfgrind::Run qw(build_root slurp spew run);

my $program = build_root() . '/sfgrind/tests/report/sfgrind-report';
chdir tempdir( CLEANUP => 1 );

sub save {
    my ( $name, $bytes ) = @_;
    spew( $name, $bytes );
    return $name;
}

sub report {
    my @arguments = @_;
    local $ENV{LC_ALL}       = 'C.UTF-8';
    local $ENV{ASAN_OPTIONS} = 'exitcode=99';
    return run( [ $program, @arguments ] );
}

sub place {
    my ( $function, $line ) = @_;
    return "<fn>$function</fn><dir>/gone/checkout/src</dir><file>a b.c</file><line>$line</line>";
}

sub race {
    my ( $current_line, $earlier_line, $function ) = @_;
    my $current = place( $function // 'main', $current_line );
    my $earlier = place( 'child',             $earlier_line );
    return <<"XML";
<error>
  <unique>0x0</unique><tid>1</tid><kind>Race</kind>
  <what>Determinacy race: read of size 4 at 0x1000 by the root task</what>
  <stack><frame><ip>0x10</ip><fn>memcpy</fn></frame><frame><ip>0x20</ip>$current</frame></stack>
  <auxwhat>is unordered with an earlier write of size 4 by task 9</auxwhat>
  <stack><frame><ip>0x30</ip>$earlier</frame></stack>
  <race><format>1</format><address>0x1000</address>
    <access><role>current</role><type>read</type><size>4</size><task>1</task>$current</access>
    <access><role>earlier</role><type>write</type><size>4</size><task>9</task>$earlier</access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>2</id><parent>1</parent><type>spawn</type><name>task 2</name>$current</task>
    <task><id>9</id><parent>2</parent><type>async</type><name>task 9</name><skipped>6</skipped></task>
    <unjoined>2</unjoined><hint>A sync would order them.</hint>
  </race>
</error>
XML
}

sub document {
    my @parts = @_;
    return join "\n", '<?xml version="1.0"?>', '<valgrindoutput>',
      '<protocolversion>4</protocolversion>', '<protocoltool>sfgrind</protocoltool>', @parts,
      "</valgrindoutput>\n";
}

sub sarif_run {
    my @arguments = @_;
    return decode_json( report( '--format=sarif', @arguments )->{out} )->{runs}[0];
}

mkdir 'src';
save( 'src/a b.c', join q{}, map { "line_$_ <b>;\n" } 1 .. 30 );
my $whole = document( race( 10, 20 ), race( 11, 20 ) );
my $two   = save( 'two.xml', $whole );

subtest 'equal races merge, whichever access came first' => sub {
    my $run = report( $two, save( 'swapped.xml', document( race( 20, 10 ), race( 12, 20 ) ) ) );
    is $run->{status}, 1, 'findings fail';
    like $run->{out}, qr/^3 findings in 2 runs$/m, 'count';
    is_deeply [ $run->{out} =~ /Seen in (.*)/g ],
      [ 'two.xml, swapped.xml', 'two.xml', 'swapped.xml' ], 'files';
    is report( save( 'clean.xml', document() ) )->{status}, 0, 'a clean run passes';
};

subtest 'a baseline excuses moved races, but no extra one' => sub {
    my $moved = document( race( 15, 25 ), race( 16, 25 ) ) =~ s/checkout/elsewhere/gr;
    is report( '-b', $two, save( 'moved.xml', $moved ) )->{status}, 0, 'moved';
    my $extra = save( 'extra.xml', document( race( 9, 20 ), race( 10, 20 ), race( 11, 20 ) ) );
    my $run   = report( '-b', $two, $extra );
    is $run->{status}, 1, 'extra';
    is_deeply [ $run->{out} =~ /main \(a b.c:(\d+)/g ], [9], 'only the new one is shown';
    is_deeply [ map { $_->{baselineState} } @{ sarif_run( '-b', $two, $extra )->{results} } ],
      [qw(new unchanged unchanged)], 'states';
    is report( '-b', $two, save( 'other.xml', document( race( 5, 20, 'other' ) ) ) )->{status}, 1,
      'another function';
    is report( '-b', 'absent.xml', 'clean.xml' )->{status}, 2, 'missing baseline';
};

subtest 'SARIF names the lines of the user, relative to the source root' => sub {
    my $results = sarif_run($two)->{results};
    is_deeply $results->[0]{locations}[0]{physicalLocation},
      {
        artifactLocation => { uri       => 'src/a%20b.c', uriBaseId => 'SRCROOT' },
        region           => { startLine => 10 }
      },
      'location';
    is $results->[0]{relatedLocations}[0]{physicalLocation}{region}{startLine}, 20, 'earlier line';
    is $results->[0]{ruleId}, 'determinacy-race',                                   'rule';
    my @prints = map { $_->{partialFingerprints}{'functionPair/v1'} } @{$results};
    isnt $prints[0], $prints[1], 'fingerprints differ';
    is_deeply [ map { $_->{partialFingerprints}{'functionPair/v1'} }
          @{ sarif_run('moved.xml')->{results} } ],
      \@prints, 'fingerprints survive a move';
};

subtest 'SARIF links the other access, and every result has a region and a hash' => sub {
    my $result = sarif_run($two)->{results}[0];
    like $result->{message}{text}, qr/earlier write of size 4 in \Q[child (a b.c:20)](1)\E/, 'link';
    is $result->{relatedLocations}[0]{id}, 1, 'its target';

    my $main     = place( 'main', 10 );
    my $library  = race( 10, 20 ) =~ s{\Q$main\E}{<obj>/lib/libblas.so</obj>}gr;
    my $stripped = race( 10, 20 ) =~ s{<dir>.*?</line>}{<obj>/gone/prog</obj>}gr;
    my $nowhere  = '<error><kind>Engine</kind><what>refused</what></error>';
    my %results  = map { $_->{locations}[0]{physicalLocation}{artifactLocation}{uri} => $_ }
      @{ sarif_run( save( 'lineless.xml', document( $library, $stripped, $nowhere ) ) )->{results} };
    my %lines = map { $_ => $results{$_}{locations}[0]{physicalLocation}{region}{startLine} }
      keys %results;
    is_deeply \%lines, { 'src/a%20b.c' => 20, 'file:///gone/prog' => 1, 'lineless.xml' => 1 },
      'regions';
    like $results{'src/a%20b.c'}{message}{text}, qr/libblas.so\)\]\(2\) is unordered/,
      'an access that is not the primary location is linked';
    like $_->{partialFingerprints}{primaryLocationLineHash}, qr/^[[:xdigit:]]+:1$/, 'hash'
      for values %results;
};

sub line_hash {
    my ( $source, $line ) = @_;
    save( 'src/hashed.c', $source );
    my $file = save( 'hashed.xml', document( race( $line, 20 ) ) =~ s/a b[.]c/hashed.c/gr );
    return sarif_run($file)->{results}[0]{partialFingerprints}{primaryLocationLineHash};
}

# The first three values are what GitHub's upload action computes.
subtest 'a line is hashed as GitHub does it' => sub {
    my $repeated = "Lorem ipsum dolor sit amet.\n" x 10;
    is line_hash( $repeated, 3 ),                  'a7f2ff13bc495cf2:3', 'equal lines are counted';
    is line_hash( $repeated, 10 ),                 'cc97dc7b1d7d8f7b:1', 'the end of the file';
    is line_hash( " a\r\nb\r  \t\tc\n d", 2 ),     '54703d4cd895b18:1',  'blanks and line ends';
    is line_hash( "new\nlines\n$repeated", 12 ),   'cc97dc7b1d7d8f7b:1', 'a line that has moved';
    is line_hash( "\xf6\xdf \xe9\xb0C\n", 1 ), line_hash( "\xef\xbf\xbd" x 3 . "C\n", 1 ),
      'bytes that are not UTF-8';
};

subtest 'Latin-1 sources and names show rightly' => sub {
    my $folder = "M\xc3\xbcller";
    mkdir $folder;
    save( "$folder/gr\xf6\xdfe.c", "/* 20 \xb0C, 5 \x80 */\n" x 20 );
    my $file = save( "l\xe4uft.xml",
        document( race( 10, 20 ) ) =~ s/a b[.]c/gr\xf6\xdfe.c/gr =~ s{/src}{/$folder}gr );
    my $run = report($file);
    like $run->{out}, qr/main \(gr\xc3\xb6\xc3\x9fe.c:10\)/,          'the name';
    like $run->{err}, qr/l\xc3\xa4uft.xml:8: warning: .* as Latin-1/, 'the guess is told';
    like report( '-f', 'html', $file )->{out}, qr{<i>10</i>/[*] 20 \xc2\xb0C, 5 \xe2\x82\xac},
      'the source';
    is sarif_run($file)->{results}[0]{locations}[0]{physicalLocation}{artifactLocation}{uri},
      'M%C3%BCller/gr%F6%DFe.c', 'the address has the bytes that are on disk';
};

subtest 'the page quotes both lines and draws the missing join' => sub {
    report( '-o', 'page.html', $two );
    my $page = slurp('page.html');
    like $page, qr{<mark><i>$_</i>line_$_ &lt;b&gt;;</mark>}, "line $_" for 10, 20;
    like $page, qr{class="task unjoined"><title>task 2:},     'unjoined task';
    like $page, qr{>$_</text>}, $_ for 'missing join', 'through 6 more';
    mkdir 'empty';
    symlink '../src', 'empty/src';
    unlike report( '-f', 'html', '--source-root=empty', $two )->{out}, qr/line_10/,
      'nothing outside the root';
    my $cyclic = save( 'cyclic.xml', $whole =~ s{<parent>1<}{<parent>9<}gr );
    is report( '-f', 'html', $cyclic )->{status}, 1, 'a cycle of parents';
};

subtest 'text from the client stays text' => sub {
    my $name = '&lt;script&gt;"\\[a](b){0}' . "\e\xff";
    my $file = save( 'odd.xml', document( race( 10, 20, $name ) ) =~ s/A sync/$name/r );
    unlike report( '-f', 'html', $file )->{out}, qr/<script/,                    'HTML';
    unlike report($file)->{out},                 qr/\e/,                         'terminal';
    like report($file)->{err}, qr/odd.xml:8: warning: bytes that are not UTF-8/, 'warning';
    my $result = sarif_run($file)->{results}[0];
    is $result->{locations}[0]{logicalLocations}[0]{fullyQualifiedName},
      qq{<script>"\\[a](b){0}\x{fffd}\x{ff}}, 'JSON';
    like $result->{message}{text}, qr/\Q\[a\](b){{0}}\E/, 'SARIF message';
};

subtest 'every format shows what was not checked' => sub {
    my $file = save( 'gap.xml', document('<notchecked><what>no parallelism</what></notchecked>') );
    like report( '-f', $_, $file )->{out}, qr/Not checked:\S* no parallelism/, $_
      for qw(text sarif html);
    is report($file)->{status},               0, 'passes';
    is report( '--strict', $file )->{status}, 1, 'fails when strict';
};

subtest 'a file cut anywhere keeps its complete reports' => sub {
    for ( my $length = 45 ; $length < length($whole) - 2 ; $length += 97 ) {
        my $part  = substr $whole, 0, $length;
        my $count = () = $part =~ m{</error>}g;
        my $run   = report( save( 'cut.xml', $part . "\0" x ( $length % 2 ) ) );
        like $run->{err}, qr/cut.xml:\d+: warning: the file is cut short/, "warning at $length";
        like $run->{out}, qr/^$count findings? in 1 run; not everything/m, "count at $length";
    }
};

subtest 'other encodings read alike' => sub {
    my $text = document( race( 10, 20, "gr\x{f6}sse" ) );
    for my $bytes (
        encode( 'UTF-8',    "\x{feff}$text" =~ s/\n/\r\n/gr ),
        encode( 'UTF-16LE', "\x{feff}$text" ),
        encode( 'UTF-16BE', $text ),
        encode( 'latin1',   $text =~ s/[?]>/ encoding="ISO-8859-1"?>/r )
      )
    {
        like report( save( 'encoded.xml', $bytes ) )->{out}, qr/gr\xc3\xb6sse \(a b.c:10\)/, 'name';
    }
};

subtest 'a bad file is named with its line, and the others are kept' => sub {
    my %bad = (
        '1: Document was empty'         => q{},
        '1: .*run the tool with --xml'  => "==1== sfgrind\n",
        '1: not Valgrind'               => '<html></html>',
        '1: no <protocoltool>'          => '<valgrindoutput></valgrindoutput>',
        '3: protocol "3"'               => document() =~ s/>4</>3</r,
        '4: written by "memcheck"'      => document() =~ s/sfgrind/memcheck/r,
        '5: Element .+b.+ was closed'   => document('<a></b> '),
        '5: elements nest more than 64' => document( '<a>' x 100_000 ),
        '5: <error> has no <kind>'      => document("<error>\n</error>"),
        '7: output of a second process' => document() . document(),
        '8: <line> holds "ten"'         => document( race( 'ten', 20 ) ),
        '11: <race> is in format 2'     => $whole =~ s/format>1/format>2/r,
        '13: <race> needs one current'  => $whole =~ s/role>earlier/role>current/r,
    );
    for my $message ( sort keys %bad ) {
        my $run = report( save( 'bad.xml', $bad{$message} ), $two );
        like $run->{err}, qr/^sfgrind-report: bad.xml:$message/, $message;
        like $run->{out}, qr/main \(a b.c:11\)/,                 'the good file';
        is $run->{status}, 2, 'status';
    }
};

subtest 'bad options are refused' => sub {
    for my $arguments (
        [],
        [ '-f', 'pdf',       $two ],
        [ '-o', $two,        $two ],
        [ '-o', 'no/folder', $two ],
        [ '--source-root=absent', $two ], ['src']
      )
    {
        my $run = report( @{$arguments} );
        like $run->{err}, qr/^sfgrind-report: /, "@{$arguments}";
        is $run->{status}, 2, 'status';
    }
    is slurp($two), $whole, 'the input is intact';
};

chdir q{/};
done_testing;
