//! Times the rank of a random square matrix: `dense FIELD SIZE THREADS RUNS`.

mod common;

use common::{argument, best_time, field, random};
use modular::{Unwatched, dense};

fn main() {
    let (f, size, mut random) = (field(1), argument(2, 4000) as usize, random());
    let (mut entries, mut coefficients) = (vec![0; size * size * f.width()], vec![0; f.degree()]);
    for entry in entries.chunks_mut(f.width()) {
        coefficients.fill_with(|| random(f.characteristic()));
        f.encode(&coefficients, entry);
    }
    let (rank, seconds) =
        best_time(argument(3, 1), argument(4, 3), || dense::rank(&f, size, size, &entries, &Unwatched));
    println!("{{\"rank\": {}, \"seconds\": {seconds:.7}}}", rank.expect("nothing limits the work"));
}
