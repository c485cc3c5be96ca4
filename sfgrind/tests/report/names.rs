// Two threads add to one static.
// SPDX-License-Identifier: GPL-2.0-or-later
mod tally {
    pub static mut TOTAL: u64 = 0;

    #[inline(never)]
    pub fn add<T: Into<u64>>(amount: T) {
        unsafe { TOTAL = TOTAL.wrapping_add(amount.into()) }
    }
}

fn main() {
    let other = std::thread::spawn(|| tally::add(1u32));
    tally::add(2u32);
    other.join().unwrap();
}
