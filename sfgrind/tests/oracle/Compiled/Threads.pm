# Makes a random program of POSIX threads by playing one schedule of it.
#
# A signal is never taken back, a wait is for all of a signal's posts, and a thread that holds a
# lock waits only for later locks. So every schedule ends, and has the same order.
#
# SPDX-License-Identifier: GPL-2.0-or-later
package Compiled::Threads;
use v5.28;
use warnings;
use Compiled::Accesses qw(fill_holes);
use Compiled::Random   qw(between one_in pick weighted);

my $MAX_THREADS = 6;

sub emit {
    my ( $thread, @text ) = @_;
    push @{ $thread->{text} }, @text;
    return;
}

sub accesses {
    my ( $self, $thread ) = @_;
    for ( 1 .. between( 1, 2 ) ) {
        my $hole = $self->{program}->hole( locked => scalar %{ $thread->{held} } );
        $self->{program}->visit( $hole, $thread );
        emit( $thread, $hole );
    }
    return;
}

sub new_lock {
    my ( $program, $rank ) = @_;
    my $kind = $rank == 1 || one_in(3) ? 'mutex' : 'rwlock';
    my $lock =
      $program->variable( "pthread_${kind}_t", $kind, initial => uc "pthread_${kind}_initializer" );
    return { name => $lock->{name}, kind => $kind, rank => $rank, sections => [] };
}

sub lock_call {
    my ( $lock, $mode ) = @_;
    my $verb = $lock->{kind} eq 'mutex' ? 'lock' : $mode eq 'read' ? 'rdlock' : 'wrlock';
    return "pthread_$lock->{kind}_$verb(&$lock->{name});";
}

sub unlock_call {
    my ($lock) = @_;
    return "pthread_$lock->{kind}_unlock(&$lock->{name});";
}

sub any_mode {
    my ($lock) = @_;
    return $lock->{kind} eq 'mutex' ? 'write' : pick(qw(read write));
}

# Locks that the thread may take without risk of deadlock.
sub later_locks {
    my ( $self, $thread ) = @_;
    return grep { $_->{rank} > $thread->{rank} } @{ $self->{locks} };
}

# A section follows the whole of each one that excludes it and is known to have begun.
sub hold {
    my ( $self, $thread, $lock, $mode, $body ) = @_;
    for my $earlier ( @{ $lock->{sections} } ) {
        next if $mode eq 'read' && $earlier->{mode} eq 'read';
        $thread->{past} |.= $earlier->{past} if vec $thread->{past}, $earlier->{begin}, 1;
    }
    my $begin = $self->{program}->step($thread);
    local $thread->{held} = { %{ $thread->{held} }, $lock->{name} => $mode };
    local $thread->{rank} = $lock->{rank};
    $body->();
    emit( $thread, unlock_call($lock) );
    push @{ $lock->{sections} }, { mode => $mode, begin => $begin, past => $thread->{past} };
    return;
}

sub section {
    my ( $self, $thread ) = @_;
    my $lock = pick( $self->later_locks($thread) ) or return;
    my $mode = any_mode($lock);
    emit( $thread, lock_call( $lock, $mode ) );
    my $body = sub {
        for ( 1 .. between( 1, 2 ) ) {
            my $action = weighted( 6 => \&accesses, 1 => \&section, 1 => \&create, 1 => \&post );
            $self->$action($thread);
            $self->accesses($thread) if $action != \&accesses;
        }
    };
    return $self->hold( $thread, $lock, $mode, $body );
}

sub new_thread {
    my ( $self, $past ) = @_;
    my $number = @{ $self->{threads} };
    push @{ $self->{threads} },
      { number => $number, past => $past, held => {}, rank => 0, text => [] };
    return $self->{threads}[-1];
}

sub running {
    my ($self) = @_;
    return grep { !$_->{joined} } @{ $self->{threads} };
}

sub create {
    my ( $self, $thread ) = @_;
    return if @{ $self->{threads} } == $MAX_THREADS;
    my $program = $self->{program};
    my $child   = $self->new_thread( $thread->{past} );
    $child->{handle}     = $program->variable( 'pthread_t', 'handle' )->{name};
    $child->{function}   = $program->name("thread$child->{number}");
    $child->{handle_set} = $program->step($thread);
    return emit( $thread, "pthread_create(&$child->{handle}, NULL, $child->{function}, NULL);" );
}

sub join_with {
    my ( $thread, $target ) = @_;
    $target->{joined} = 1;
    $thread->{past} |.= $target->{past};
    return emit( $thread, "pthread_join($target->{handle}, NULL);" );
}

# Only an older thread joins, so that the first one can learn of all that are left.
sub join_one {
    my ( $self, $thread ) = @_;
    my @younger = grep { $_->{number} > $thread->{number} } $self->running;
    my $target  = pick( grep { vec $thread->{past}, $_->{handle_set}, 1 } @younger ) or return;
    return join_with( $thread, $target );
}

# The same parties use the same barrier again.
sub barrier {
    my ( $self, $thread ) = @_;
    my @parties = grep { $_ == $thread || !one_in(3) } $self->running;
    return if @parties < 2;
    my $barrier = $self->{barriers}{ join q{ }, map { $_->{number} } @parties } //= do {
        my $name = $self->{program}->variable( 'pthread_barrier_t', 'barrier' )->{name};
        push @{ $self->{set_up} },    "pthread_barrier_init(&$name, NULL, ${\ scalar @parties});";
        push @{ $self->{tear_down} }, "pthread_barrier_destroy(&$name);";
        $name;
    };
    my $past = q{};
    $past |.= $_->{past} for @parties;
    for my $party (@parties) {
        $party->{past} = $past;
        emit( $party, "pthread_barrier_wait(&$barrier);" );
    }
    return;
}

sub new_signal {
    my ( $self, $thread ) = @_;
    my $program = $self->{program};
    my @locks   = $self->later_locks($thread);
    my $kind    = weighted( 3 * !!@locks => 'locked', 2 => 'atomic', 1 => 'semaphore' );
    my $is_flag = $kind ne 'semaphore' && one_in(2);
    my %type    = ( locked => pick(qw(int long)), atomic => 'atomic_int', semaphore => 'sem_t' );
    my $name    = $program->variable( $type{$kind}, $is_flag ? 'flag' : 'count' )->{name};
    my $signal  = { kind => $kind, name => $name, is_flag => $is_flag, posts => 0, past => q{} };

    if ( $kind eq 'semaphore' ) {
        push @{ $self->{set_up} },    "sem_init(&$name, 0, 0);";
        push @{ $self->{tear_down} }, "sem_destroy(&$name);";
    }
    elsif ( $kind eq 'locked' ) {
        $signal->{lock} = pick(@locks);
        $signal->{condition} =
          $program->variable( 'pthread_cond_t', 'cond', initial => 'PTHREAD_COND_INITIALIZER' )
          ->{name}
          if $signal->{lock}{kind} eq 'mutex' && one_in(2);
    }
    push @{ $self->{signals} }, $signal;
    return $signal;
}

sub post_under_lock {
    my ( $self, $thread, $signal ) = @_;
    my @wake = $signal->{condition} ? "pthread_cond_broadcast(&$signal->{condition});" : ();
    emit( $thread, lock_call( $signal->{lock}, 'write' ) );
    my $body = sub {
        emit( $thread, $signal->{name} . ( $signal->{is_flag} ? ' = 1;' : '++;' ) );
        emit( $thread, splice @wake ) if one_in(2);
        $self->accesses($thread) if one_in(3);
    };
    $self->hold( $thread, $signal->{lock}, 'write', $body );
    return emit( $thread, @wake );
}

sub post {
    my ( $self, $thread ) = @_;
    my @open = grep { !$_->{is_flag} && !$_->{awaited} } @{ $self->{signals} };
    @open = grep { !$_->{lock} || $_->{lock}{rank} > $thread->{rank} } @open;
    my $signal = @open && !one_in(4) ? pick(@open) : $self->new_signal($thread);
    my $verb   = $signal->{is_flag}  ? 'store'     : 'fetch_add';
    if ( $signal->{lock} ) {
        $self->post_under_lock( $thread, $signal );
    }
    elsif ( $signal->{kind} eq 'atomic' ) {
        emit( $thread, "atomic_${verb}_explicit(&$signal->{name}, 1, memory_order_release);" );
    }
    else {
        emit( $thread, "sem_post(&$signal->{name});" );
    }
    $signal->{posts}++;
    $signal->{past} |.= $thread->{past};
    return;
}

sub await_under_lock {
    my ( $self, $thread, $signal ) = @_;
    my $lock = $signal->{lock};
    my $mode = any_mode($lock);
    my @pause =
      $signal->{condition}
      ? "pthread_cond_wait(&$signal->{condition}, &$lock->{name});"
      : ( unlock_call($lock), 'sched_yield();', lock_call( $lock, $mode ) );
    emit(
        $thread,
        lock_call( $lock, $mode ),
        "while ($signal->{name} < $signal->{posts}) {",
        @pause, '}'
    );
    return $self->hold( $thread, $lock, $mode, sub { $self->accesses($thread) if one_in(3) } );
}

sub await {
    my ( $self, $thread ) = @_;
    my @unspent = grep { $_->{kind} ne 'semaphore' || !$_->{awaited} } @{ $self->{signals} };
    my $signal  = pick(@unspent) or return;
    my ( $name, $posts ) = @{$signal}{qw(name posts)};
    $signal->{awaited} = 1;
    $thread->{past} |.= $signal->{past};
    return $self->await_under_lock( $thread, $signal )     if $signal->{lock};
    return emit( $thread, ("sem_wait(&$name);") x $posts ) if $signal->{kind} eq 'semaphore';
    return emit( $thread, "while (atomic_load_explicit(&$name, memory_order_acquire) < $posts) {",
        'sched_yield();', '}' );
}

sub write_functions {
    my ($self) = @_;
    my $program = $self->{program};
    my ( $first, @others ) = @{ $self->{threads} };
    for my $thread ( reverse @others ) {
        $program->add_text(
            "static void *$thread->{function}(void *unused) {",
            @{ $thread->{text} },
            'return unused;', '}'
        );
    }
    return $program->add_text(
        'void ' . $program->name('main') . '(void) {',
        @{ $self->{set_up} },
        @{ $first->{text} },
        @{ $self->{tear_down} }, '}'
    );
}

sub generate {
    my ($program) = @_;
    my $self = bless { program => $program, map { $_ => [] } qw(threads signals set_up tear_down) },
      __PACKAGE__;
    $self->{locks} = [ map { new_lock( $program, $_ ) } 1 .. between( 1, 3 ) ];
    my $first = $self->new_thread(q{});
    for ( 1 .. between( 4, 30 ) ) {
        my @running = $self->running;
        my $thread  = pick(@running);
        my $action  = weighted(
            8                            => \&section,
            6                            => \&post,
            6                            => \&await,
            1                            => \&join_one,
            1                            => \&barrier,
            ( 20, 6, 2 )[$#running] // 1 => \&create,
        );
        $self->$action($thread);
        $self->accesses($thread) if !one_in(3);
    }
    join_with( $first, $_ ) for grep { $_ != $first } $self->running;
    $self->accesses($first);
    $self->write_functions;
    return fill_holes( $program, ('scalar') x between( 2, 5 ), 'array' );
}

1;
