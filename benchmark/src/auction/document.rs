//! The auction document: items with descriptions in mixed content, people, and sales.

use fastrand::Rng;

use crate::case::Size;

const WORDS: [&str; 16] = [
    "antique", "brass", "carved", "clock", "with", "a", "faded", "gilt", "frame", "and", "its",
    "original", "key", "from", "the", "workshop",
];
const RARE_WORDS: [&str; 3] = ["&amp;", "café", "&lt;1900"];
const CITIES: [&str; 5] = ["Accra", "Kraków", "Lima", "Osaka", "Perth"];

/// The number of people. There are as many items, and half as many sales.
pub fn people(size: Size) -> usize {
    size.choose([60, 20_000])
}

pub fn generate(size: Size) -> String {
    let (random, count) = (&mut Rng::with_seed(1), people(size));
    let items: String = (0..count).map(|number| item(random, number)).collect();
    let people: String = (0..count).map(|number| person(random, number)).collect();
    let sales: String = (0..count / 2).map(|_| sale(random, count)).collect();
    format!(
        "<site>\n<items>\n{items}</items>\n<people>\n{people}</people>\n\
         <sales>\n{sales}</sales>\n</site>\n"
    )
}

fn item(random: &mut Rng, number: usize) -> String {
    let (name, quantity) = (words(random, 3), random.u8(1..5));
    format!(
        "<item id=\"item{number}\">\n<name>{name}</name>\n<quantity>{quantity}</quantity>\n{}\n</item>\n",
        description(random)
    )
}

fn person(random: &mut Rng, number: usize) -> String {
    let city = CITIES[random.usize(..CITIES.len())];
    let profile = match random.u8(..4) {
        0 => String::new(),
        _ => format!("<profile income=\"{}.50\"/>\n", random.u32(5_000..90_000)),
    };
    format!(
        "<person id=\"person{number}\">\n<name>Bidder {number}</name>\n\
         <email>bidder{number}@example.com</email>\n\
         <address><street>{}</street><city>{city}</city></address>\n{profile}</person>\n",
        words(random, 2)
    )
}

fn sale(random: &mut Rng, count: usize) -> String {
    let [seller, buyer, item] = [(); 3].map(|()| random.usize(..count));
    let (units, cents) = (random.u32(5..2_000), random.u8(..100));
    format!(
        "<sale>\n<seller person=\"person{seller}\"/>\n<buyer person=\"person{buyer}\"/>\n\
         <lot item=\"item{item}\"/>\n<price>{units}.{cents:02}</price>\n{}\n</sale>\n",
        description(random)
    )
}

fn description(random: &mut Rng) -> String {
    let paragraph = |_| {
        let [before, keyword, after] = [18, 2, 12].map(|count| words(random, count));
        format!("<paragraph>{before} <keyword>{keyword}</keyword> {after}</paragraph>")
    };
    let paragraphs: String = (0..2).map(paragraph).collect();
    format!("<description>{paragraphs}</description>")
}

fn words(random: &mut Rng, count: usize) -> String {
    let word = |_| match random.u8(..100) {
        0 => RARE_WORDS[random.usize(..RARE_WORDS.len())],
        _ => WORDS[random.usize(..WORDS.len())],
    };
    (0..count).map(word).collect::<Vec<_>>().join(" ")
}
