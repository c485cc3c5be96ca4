// Each of the standard library's means of synchronisation; with an argument, a race after a barrier.
// SPDX-License-Identifier: GPL-2.0-or-later
use std::sync::{mpsc, Arc, Barrier, Condvar, Mutex, Once, RwLock};
use std::thread;

static mut TALLY: u64 = 0;
static ONCE: Once = Once::new();

#[inline(never)]
fn bump_tally() {
    unsafe { TALLY += 1 }
}

fn main() {
    const THREADS: usize = 3;
    let racy: bool = std::env::args().len() > 1;
    let shared = Arc::new((Mutex::new(0usize), Condvar::new(), RwLock::new(Vec::new()), Barrier::new(THREADS)));
    let (sender, receiver) = mpsc::channel::<Vec<usize>>();
    let threads: Vec<_> = (0..THREADS)
        .map(|number| {
            let (shared, sender) = (shared.clone(), sender.clone());
            thread::spawn(move || {
                let (count, counted, list, barrier) = &*shared;
                ONCE.call_once(bump_tally);
                list.write().unwrap().push(number);
                *count.lock().unwrap() += 1;
                counted.notify_all();
                drop(counted.wait_while(count.lock().unwrap(), |n| *n < THREADS).unwrap());
                sender.send(list.read().unwrap().clone()).unwrap();
                barrier.wait();
                if racy {
                    bump_tally();
                }
            })
        })
        .collect();
    let seen: usize = receiver.iter().take(THREADS).map(|list| list.len()).sum();
    threads.into_iter().for_each(|thread| thread.join().unwrap());
    println!("{} {}", seen, unsafe { TALLY });
}
