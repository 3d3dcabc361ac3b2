//! One random slip in a file: of a person, a program or a disk.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

const WORDS: &str = "0|-1|1e308|1e-320|1e15|1e-9|NaN|inf|.inf|1,234|1.234|9999999999999999999999|8.0|008|null|all|true|\
    Total|Origin|é|中|\u{feff}|\u{a0}|\"|'|=\"|,|;|:|: |\t|\r|\n|\n\n| |[|]|{|}|- |? |&a |*a|<<: |!!x |#|~|<|>|(|)|.|---\n|\0|";

pub fn damage(bytes: &mut Vec<u8>, random: &mut ChaCha8Rng) {
    let words: Vec<_> = WORDS.split('|').collect();
    let word = words.choose(random).unwrap().bytes();
    let at = random.random_range(0..=bytes.len());
    let until = |ends: fn(&u8) -> bool| {
        bytes[at..]
            .iter()
            .position(ends)
            .map_or(bytes.len(), |length| at + length)
    };
    let since = |ends: fn(&u8) -> bool| bytes[..at].iter().rposition(ends).map_or(0, |end| end + 1);
    let ends_a_word = |byte: &u8| !byte.is_ascii_alphanumeric() && *byte != b'.';
    let token = since(ends_a_word)..until(ends_a_word);
    let line = since(|&byte| byte == b'\n').saturating_sub(1)..until(|&byte| byte == b'\n');
    match random.random_range(0..10) {
        0..=3 => drop(bytes.splice(token, word)),
        4 => drop(bytes.splice(at..at, word)),
        5 => drop(bytes.drain(line)),
        6 => drop(bytes.splice(line.end..line.end, bytes[line].to_vec())),
        7 if random.random_bool(0.2) => bytes.truncate(at),
        _ => bytes
            .get_mut(at)
            .into_iter()
            .for_each(|byte| *byte = random.random()),
    }
}
