//! The round values along an axis.

use label_env::Scale;

pub(super) struct Tick {
    /// Along the axis, as its scale gives it.
    pub place: f64,
    pub text: String,
}

/// About `count` ticks between two places on an axis.
pub(super) fn ticks(scale: Scale, from: f64, to: f64, count: f64) -> Vec<Tick> {
    let (least, most) = if scale.reversed { (-to, -from) } else { (from, to) };
    let mut ticks =
        if scale.logarithmic { logarithmic(least, most, count) } else { even(least, most, count) };
    if scale.reversed {
        for tick in &mut ticks {
            tick.place = -tick.place;
        }
    }
    ticks
}

/// Round values from `least` to `most`, about `count` of them.
fn even(least: f64, most: f64, count: f64) -> Vec<Tick> {
    let rough = most / count - least / count;
    let power = 10.0_f64.powf(rough.log10().floor());
    let step =
        [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power * 1.4 >= rough).unwrap_or(10.0) * power;
    let exponent = |value: f64| (value.log10() + 1e-9).floor();
    let largest = exponent(least.abs().max(most.abs()));
    let text = |value: f64| {
        if (-4.0..7.0).contains(&largest) || value == 0.0 {
            let decimals = if largest < -4.0 { 0 } else { -exponent(step) as usize };
            format!("{value:.decimals$}")
        } else {
            let decimals = (exponent(value.abs()) - exponent(step)) as usize;
            format!("{value:.decimals$e}")
        }
    };
    let first = (least / step).ceil();
    // Adding the index also takes the sign off a negative zero.
    let values = (0..100).map(|index| (first + f64::from(index)) * step);
    let values = values.take_while(|&value| value.is_finite() && value <= most);
    values.map(|value| Tick { place: value, text: text(value) }).collect()
}

/// Round values whose logarithms are from `least` to `most`.
fn logarithmic(least: f64, most: f64, count: f64) -> Vec<Tick> {
    let decades = most - least;
    if decades < 1.0 {
        let ticks = even(10.0_f64.powf(least), 10.0_f64.powf(most).min(f64::MAX), count);
        return ticks.into_iter().map(|tick| Tick { place: tick.place.log10(), ..tick }).collect();
    }
    let factors: &[u8] = if decades < (count / 2.0).max(2.0) { &[1, 2, 5] } else { &[1] };
    let exponents: Vec<i32> = if decades <= count.max(2.0) {
        (least.floor() as i32..=most.floor() as i32).collect()
    } else {
        even(least, most, count).iter().map(|tick| tick.place as i32).collect()
    };
    let is_short = least > -5.0 && most < 7.0;
    let tick = |factor: u8, exponent: i32| {
        let text = if is_short || exponent == 0 {
            let decimals = (-exponent).max(0) as usize;
            format!("{:.decimals$}", f64::from(factor) * 10.0_f64.powi(exponent))
        } else {
            format!("{factor}e{exponent}")
        };
        Tick { place: f64::from(factor).log10() + f64::from(exponent), text }
    };
    let all =
        exponents.iter().flat_map(|&exponent| factors.iter().map(move |&factor| tick(factor, exponent)));
    all.filter(|tick| (least..=most).contains(&tick.place)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_distinct_at_any_scale() {
        let texts =
            |least, most| even(least, most, 4.0).into_iter().map(|tick| tick.text).collect::<Vec<_>>();
        assert_eq!(texts(-0.013, 0.031), ["-0.01", "0.00", "0.01", "0.02", "0.03"]);
        assert_eq!(texts(3.0, 97.0), ["20", "40", "60", "80"]);
        assert_eq!(texts(-1e11, 1.7e12), ["0", "5e11", "1.0e12", "1.5e12"]);
    }

    #[test]
    fn logarithmic_ticks_suit_the_span() {
        let texts = |least: f64, most: f64| {
            Vec::from_iter(logarithmic(least.log10(), most.log10(), 6.0).into_iter().map(|tick| tick.text))
        };
        assert_eq!(texts(18.0, 41.0), ["20", "25", "30", "35", "40"]);
        assert_eq!(texts(0.15, 30.0), ["0.2", "0.5", "1", "2", "5", "10", "20"]);
        assert_eq!(texts(0.005, 300.0), ["0.01", "0.1", "1", "10", "100"]);
        assert_eq!(texts(1e-22, 3.0), ["1e-20", "1e-15", "1e-10", "1e-5", "1"]);
    }
}
