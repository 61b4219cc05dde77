//! Matrix products for narrow layers. A general library packs its operands first, which at these
//! widths costs as much as the product; here a tile of the result stays in registers instead.

use crate::Matrix;
use pulp::{Arch, Simd, WithSimd};

/// `out = start + a · b`, with `aᵀ` if `TRANSPOSED`; then negative results become zero if `rectify`.
pub(crate) struct Product<'a, const TRANSPOSED: bool> {
    pub a: Matrix<'a>,
    pub b: Matrix<'a>,
    /// One row for each of `out`'s; if there are none, `out` is added to.
    pub start: &'a [&'a [f32]],
    pub out: &'a mut [f32],
    pub rectify: bool,
}

impl<const TRANSPOSED: bool> WithSimd for Product<'_, TRANSPOSED> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        if self.b.columns == 1 && !TRANSPOSED {
            return self.only_column(simd);
        }
        // The wider the vectors, the more zeros it takes to pay for finding them.
        match S::F32_LANES {
            16 if self.is_sparse(0.7) => self.sparse::<S, 4>(simd),
            8 if self.is_sparse(0.35) => self.sparse::<S, 8>(simd),
            _ => self.dense(simd),
        }
    }
}

impl<const TRANSPOSED: bool> Product<'_, TRANSPOSED> {
    pub fn run(self) {
        Arch::new().dispatch(self);
    }

    #[inline(always)]
    fn dense<S: Simd>(&mut self, simd: S) {
        let width = self.b.columns;
        let lanes = S::F32_LANES;
        let mut column = 0;
        while S::REGISTER_COUNT >= 32 && column + 4 * lanes <= width {
            self.strip::<S, 4, false>(simd, column);
            column += 4 * lanes;
        }
        while column + 2 * lanes <= width {
            self.strip::<S, 2, false>(simd, column);
            column += 2 * lanes;
        }
        while column < width {
            self.strip::<S, 1, true>(simd, column);
            column += lanes;
        }
    }

    /// For a `b` of one column, where a tile's partial loads would cost more than its sums. Dot products
    /// would be faster still, but add in another order, which changes what a seed trains.
    #[inline(always)]
    fn only_column<S: Simd>(&mut self, simd: S) {
        let mut row = 0;
        while row + 8 <= self.out.len() {
            self.column_tile::<S, 8>(simd, row);
            row += 8;
        }
        for row in row..self.out.len() {
            self.column_tile::<S, 1>(simd, row);
        }
    }

    #[inline(always)]
    fn column_tile<S: Simd, const ROWS: usize>(&mut self, simd: S, row: usize) {
        let Self { a, b, rectify, .. } = *self;
        let depth = b.values.len();
        let mut sums = [simd.splat_f32s(0.0); ROWS];
        let mut lines: [&[f32]; ROWS] = [&[]; ROWS];
        for r in 0..ROWS {
            let start = if self.start.is_empty() { self.out[row + r] } else { self.start[row + r][0] };
            sums[r] = simd.splat_f32s(start);
            lines[r] = &a.values[(row + r) * a.columns..][..depth];
        }
        for k in 0..depth {
            let right = simd.splat_f32s(b.values[k]);
            for (sum, line) in sums.iter_mut().zip(lines) {
                *sum = simd.mul_add_e_f32s(simd.splat_f32s(line[k]), right, *sum);
            }
        }
        for (out, sum) in self.out[row..][..ROWS].iter_mut().zip(sums) {
            // Every lane holds the same sum.
            let sum: f32 = pulp::bytemuck::cast_slice(&[sum])[0];
            *out = if rectify && sum < 0.0 { 0.0 } else { sum };
        }
    }

    #[inline(always)]
    fn strip<S: Simd, const VECTORS: usize, const RAGGED: bool>(&mut self, simd: S, column: usize) {
        let height = self.out.len() / self.b.columns;
        let depth = self.b.height();
        let mut row = 0;
        while row + 6 <= height {
            self.tile::<S, 6, VECTORS, RAGGED>(simd, row, column, depth);
            row += 6;
        }
        while row + 2 <= height {
            self.tile::<S, 2, VECTORS, RAGGED>(simd, row, column, depth);
            row += 2;
        }
        if row < height {
            self.tile::<S, 1, VECTORS, RAGGED>(simd, row, column, depth);
        }
    }

    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "constant ranges unroll into registers")]
    fn tile<S: Simd, const ROWS: usize, const VECTORS: usize, const RAGGED: bool>(
        &mut self,
        simd: S,
        row: usize,
        column: usize,
        depth: usize,
    ) {
        let Self { a, b, rectify, .. } = *self;
        let width = b.columns;
        let span = if RAGGED { S::F32_LANES.min(width - column) } else { VECTORS * S::F32_LANES };
        let zero = simd.splat_f32s(0.0);
        let mut sums = [[zero; VECTORS]; ROWS];
        let mut lines: [&[f32]; ROWS] = [&[]; ROWS];
        for r in 0..ROWS {
            let start =
                if self.start.is_empty() { &self.out[(row + r) * width..] } else { self.start[row + r] };
            sums[r] = load::<S, VECTORS, RAGGED>(simd, &start[column..][..span]);
            if !TRANSPOSED {
                lines[r] = &a.values[(row + r) * a.columns..][..depth];
            }
        }
        // Stated once here, so that the loop needs no bounds checks.
        assert!(
            column <= width
                && span <= width - column
                && (!TRANSPOSED || row <= a.columns && ROWS <= a.columns - row)
        );
        let mut a_rest = a.values;
        let mut b_rest = b.values;
        for k in 0..depth {
            let right = load::<S, VECTORS, RAGGED>(simd, &next_row(&mut b_rest, width)[column..][..span]);
            let across = if TRANSPOSED { &next_row(&mut a_rest, a.columns)[row..][..ROWS] } else { &[] };
            for r in 0..ROWS {
                let left = simd.splat_f32s(if TRANSPOSED { across[r] } else { lines[r][k] });
                for v in 0..VECTORS {
                    sums[r][v] = simd.mul_add_e_f32s(left, right[v], sums[r][v]);
                }
            }
        }
        for r in 0..ROWS {
            let out = &mut self.out[(row + r) * width + column..][..span];
            store::<S, VECTORS, RAGGED>(simd, out, sums[r], rectify);
        }
    }
}

#[inline(always)]
fn next_row<'a>(rest: &mut &'a [f32], length: usize) -> &'a [f32] {
    let (row, later) = rest.split_at(length);
    *rest = later;
    row
}

#[inline(always)]
pub(crate) fn store<S: Simd, const VECTORS: usize, const RAGGED: bool>(
    simd: S,
    out: &mut [f32],
    mut sums: [S::f32s; VECTORS],
    rectify: bool,
) {
    if rectify {
        let zero = simd.splat_f32s(0.0);
        for sum in &mut sums {
            // A comparison, not `max`, so that a NaN stays one and training can report it.
            *sum = simd.select_f32s(simd.less_than_f32s(*sum, zero), zero, *sum);
        }
    }
    if RAGGED {
        simd.partial_store_f32s(out, sums[0]);
    } else {
        S::as_mut_simd_f32s(out).0.copy_from_slice(&sums);
    }
}

#[inline(always)]
pub(crate) fn load<S: Simd, const VECTORS: usize, const RAGGED: bool>(
    simd: S,
    values: &[f32],
) -> [S::f32s; VECTORS] {
    let mut vectors = [simd.splat_f32s(0.0); VECTORS];
    if RAGGED {
        vectors[0] = simd.partial_load_f32s(values);
    } else {
        vectors.copy_from_slice(S::as_simd_f32s(values).0);
    }
    vectors
}

#[inline(always)]
pub(crate) fn dot<S: Simd>(simd: S, a: &[f32], b: &[f32]) -> f32 {
    let (a, a_rest) = S::as_simd_f32s(a);
    let (b, b_rest) = S::as_simd_f32s(b);
    let mut sum = simd.splat_f32s(0.0);
    for (&a, &b) in a.iter().zip(b) {
        sum = simd.mul_add_e_f32s(a, b, sum);
    }
    simd.reduce_sum_f32s(sum) + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f32>()
}

/// `out += factor · values`.
#[inline(always)]
pub(crate) fn add_scaled<S: Simd>(simd: S, out: &mut [f32], factor: f32, values: &[f32]) {
    let (out, out_rest) = S::as_mut_simd_f32s(out);
    let (values, rest) = S::as_simd_f32s(values);
    for (out, &value) in out.iter_mut().zip(values) {
        *out = simd.mul_add_e_f32s(simd.splat_f32s(factor), value, *out);
    }
    for (out, value) in out_rest.iter_mut().zip(rest) {
        *out += factor * value;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    struct EveryTerm<'a, const TRANSPOSED: bool>(Product<'a, TRANSPOSED>);

    impl<const TRANSPOSED: bool> WithSimd for EveryTerm<'_, TRANSPOSED> {
        type Output = ();

        fn with_simd<S: Simd>(mut self, simd: S) {
            self.0.dense(simd);
        }
    }

    fn instruction_sets() -> Vec<Arch> {
        let sets = [Arch::Scalar, Arch::new()].into_iter();
        #[cfg(target_arch = "x86_64")]
        let sets = sets.chain(pulp::x86::V3::try_new().map(Arch::V3));
        sets.collect()
    }

    #[test]
    fn one_column_has_the_bits_of_the_first_of_two() {
        let mut rng = StdRng::seed_from_u64(2);
        for round in 0..100 {
            let [m, k] = [40, 140].map(|most| rng.random_range(1..most));
            let mut draw = |count| (0..count).map(|_| rng.random_range(-1.0..1.0)).collect::<Vec<f32>>();
            let a = draw(m * k);
            let b = draw(k);
            let start = draw(m);
            for arch in instruction_sets() {
                let first_column = |width| {
                    let widen = |column: &[f32]| -> Vec<f32> {
                        column.iter().flat_map(|&value| std::iter::repeat_n(value, width)).collect()
                    };
                    let b = widen(&b);
                    let mut out = widen(&start);
                    let start = out.clone();
                    let starts: Vec<&[f32]> = start.chunks(width).collect();
                    arch.dispatch(Product::<false> {
                        a: Matrix::new(&a, k),
                        b: Matrix::new(&b, width),
                        start: if round % 3 == 0 { &[] } else { &starts },
                        out: &mut out,
                        rectify: round % 2 == 0,
                    });
                    out.into_iter().step_by(width).collect::<Vec<_>>()
                };
                assert_eq!(first_column(1), first_column(2), "{m}x{k} on {arch:?}");
            }
        }
    }

    #[test]
    fn skipping_zeros_changes_no_result() {
        fn check<const TRANSPOSED: bool>(a: Matrix, b: Matrix, start: &[f32], round: usize) {
            let starts: Vec<&[f32]> = start.chunks(b.columns).collect();
            let start_rows = if round.is_multiple_of(3) { &[][..] } else { &starts };
            let rectify = round.is_multiple_of(2);
            for arch in instruction_sets() {
                let [mut found, mut expected] = [start.to_vec(), start.to_vec()];
                let product = |out| Product::<TRANSPOSED> { a, b, start: start_rows, out, rectify };
                assert!(product(&mut found).is_sparse(0.7));
                let product = |out| Product::<TRANSPOSED> { a, b, start: start_rows, out, rectify };
                arch.dispatch(product(&mut found));
                arch.dispatch(EveryTerm(product(&mut expected)));
                assert_eq!(found, expected, "round {round} on {arch:?}");
            }
        }
        let mut rng = StdRng::seed_from_u64(3);
        for round in 0..40 {
            let [m, k] = [150; 2].map(|most| rng.random_range(8..most));
            let n = 64 * rng.random_range(1..4);
            let mut draw = |count| (0..count).map(|_| rng.random_range(-1.0..1.0)).collect::<Vec<f32>>();
            let a: Vec<f32> =
                draw(m * k).iter().map(|&value| if value.abs() < 0.85 { 0.0 } else { value }).collect();
            let [b, start] = [k * n, m * n].map(draw);
            check::<false>(Matrix::new(&a, k), Matrix::new(&b, n), &start, round);
            check::<true>(Matrix::new(&a, m), Matrix::new(&b, n), &start, round);
        }
    }

    #[test]
    fn every_shape_and_instruction_set_matches_three_loops() {
        let mut rng = StdRng::seed_from_u64(1);
        for _ in 0..150 {
            let [m, k, n] = [16, 20, 140].map(|most| rng.random_range(1..most));
            let mut draw = |count| (0..count).map(|_| rng.random_range(-1.0..1.0)).collect::<Vec<f32>>();
            let a = draw(m * k);
            let b = draw(k * n);
            let start = draw(m * n);
            let turned: Vec<f32> = (0..m * k).map(|i| a[i % m * k + i / m]).collect();
            for arch in instruction_sets() {
                let mut plain = vec![9.0; m * n];
                let mut transposed = start.clone();
                let starts: Vec<&[f32]> = start.chunks(n).collect();
                let left = Matrix::new(&a, k);
                let right = Matrix::new(&b, n);
                let turned = Matrix::new(&turned, m);
                arch.dispatch(Product::<false> {
                    a: left,
                    b: right,
                    start: &starts,
                    out: &mut plain,
                    rectify: true,
                });
                arch.dispatch(Product::<true> {
                    a: turned,
                    b: right,
                    start: &[],
                    out: &mut transposed,
                    rectify: false,
                });
                for i in 0..m * n {
                    let sum = start[i] + (0..k).map(|p| a[i / n * k + p] * b[p * n + i % n]).sum::<f32>();
                    assert!((plain[i] - sum.max(0.0)).abs() < 1e-5, "{m}x{k}x{n} on {arch:?}");
                    assert!((transposed[i] - sum).abs() < 1e-5, "{m}x{k}x{n} on {arch:?}");
                }
            }
        }
    }
}
