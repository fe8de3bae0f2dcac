//! Multiply-adds a second in each kernel, on one thread: `cargo bench --bench kernels`.
//!
//! The kernels are private to the library, so their source files are compiled in here.
#![allow(dead_code, unused_imports)]

#[path = "../src/field"]
mod field {
    pub(crate) mod prime;
}

#[path = "../src/base"]
mod base {
    pub(crate) mod random;
}

#[path = "../src/linalg/elimination"]
mod elimination {
    pub(crate) mod kernel;
    pub(crate) mod narrow;
    mod pages;
    mod vector;

    pub(crate) use kernel::Wide;
}

use std::hint::black_box;
use std::time::{Duration, Instant};

use base::random::Random;
use elimination::kernel::{Combination, Kernel, LANES, Lanes, Wide};
use elimination::narrow::Narrow;

const WIDTH: usize = 1000;

/// Billions of multiply-adds a second, on a panel of this many rows.
fn rate(kernel: &impl Kernel, rows: usize) -> f64 {
    let mut random = Random::new(1);
    let entries: Vec<_> = (0..rows * WIDTH).map(|_| kernel.random(&mut random)).collect();
    let multipliers: Vec<Lanes<_>> =
        (0..rows).map(|_| std::array::from_fn(|_| kernel.random(&mut random))).collect();
    let offsets: Vec<_> = (0..rows).map(|row| row * WIDTH).collect();
    let columns: Vec<_> = (0..WIDTH as u32).collect();
    let combination =
        Combination { entries: &entries, offsets: &offsets, multipliers: &multipliers };
    let mut sums = kernel.sums(WIDTH, LANES, 10_000);
    let (start, mut passes) = (Instant::now(), 0);
    while start.elapsed() < Duration::from_millis(300) {
        kernel.accumulate(black_box(&mut sums), &columns, &combination);
        passes += 1;
        if (passes * rows).is_multiple_of(8192) {
            columns.iter().for_each(|&column| _ = kernel.take(&mut sums, column));
        }
    }
    (passes * rows * WIDTH * LANES) as f64 / start.elapsed().as_secs_f64() / 1e9
}

fn main() {
    println!("{:>20} {:>7} {:>7} {:>7}", "prime", "2 rows", "16 rows", "64 rows");
    for p in [32003, 33554393, 2147483647, (1 << 61) - 1] {
        let measure = |rows| {
            Narrow::new(p).map_or_else(|| rate(&Wide::new(p), rows), |kernel| rate(&kernel, rows))
        };
        let [few, some, many] = [2, 16, 64].map(measure);
        println!("{p:>20} {few:>7.2} {some:>7.2} {many:>7.2}");
    }
}
