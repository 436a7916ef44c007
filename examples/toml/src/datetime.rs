//! Dates and times.

use std::ops::RangeInclusive;

/// A date, a time, both, or both with an offset.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Datetime {
    pub date: Option<Date>,
    pub time: Option<Time>,
    /// East of UTC.
    pub offset_minutes: Option<i16>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub year: u16,
    pub month: u8,
    pub day: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub nanosecond: u32,
}

impl Datetime {
    /// Reads a token, whose form the lexer has checked.
    pub(crate) fn read(token: &str) -> Result<Self, String> {
        let (date, rest) = if &token[2..3] == ":" { (None, Some(token)) } else { (token.get(..10), token.get(11..)) };
        let offset = rest.and_then(|rest| Some(&rest[rest.find(['Z', 'z', '+', '-'])?..]));
        Ok(Self {
            date: date.map(read_date).transpose()?,
            time: rest.map(read_time).transpose()?,
            offset_minutes: offset.map(read_offset).transpose()?,
        })
    }
}

fn read_date(text: &str) -> Result<Date, String> {
    let year = u16::from(field(text, "century", 0..=99)?) * 100 + u16::from(field(&text[2..], "year", 0..=99)?);
    let month = field(&text[5..], "month", 1..=12)?;
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    Ok(Date { year, month, day: field(&text[8..], "day", 1..=days)? })
}

fn read_time(text: &str) -> Result<Time, String> {
    let fraction = text[8..].strip_prefix('.').unwrap_or_default().bytes().take_while(u8::is_ascii_digit);
    Ok(Time {
        hour: field(text, "hour", 0..=23)?,
        minute: field(&text[3..], "minute", 0..=59)?,
        // A leap second is the 60th.
        second: field(&text[6..], "second", 0..=60)?,
        nanosecond: fraction.chain([b'0'; 9]).take(9).fold(0, |value, digit| value * 10 + u32::from(digit - b'0')),
    })
}

fn read_offset(text: &str) -> Result<i16, String> {
    if text.eq_ignore_ascii_case("z") {
        return Ok(0);
    }
    let minutes = i16::from(field(&text[1..], "hour", 0..=23)?) * 60 + i16::from(field(&text[4..], "minute", 0..=59)?);
    Ok(if text.starts_with('-') { -minutes } else { minutes })
}

/// The two digits that start the text.
fn field(text: &str, name: &str, range: RangeInclusive<u8>) -> Result<u8, String> {
    let value = text[..2].parse().ok().filter(|value| range.contains(value));
    value.ok_or_else(|| format!("the {name} must be from {} to {}", range.start(), range.end()))
}
