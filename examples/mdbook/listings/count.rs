fn main() {
    // ANCHOR: loop
    for sheep in 1..=100 {
        println!("{sheep}");
    }
    // ANCHOR_END: loop
}
