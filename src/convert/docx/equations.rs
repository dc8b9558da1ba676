//! An equation as one line of text.

use super::xml::Element;

pub fn text(element: &Element) -> String {
    let part = |name: &str| element.at(name).map(text).unwrap_or_default();
    let grouped = |name: &str| match part(name) {
        short if short.chars().nth(1).is_none() => short,
        long => format!("({long})"),
    };
    let script = |sign: char, name: &str| {
        Some(grouped(name)).filter(|text| !text.is_empty()).map(|text| format!("{sign}{text}")).unwrap_or_default()
    };
    let joined = |name: &str, separator: &str| element.all(name).map(text).collect::<Vec<_>>().join(separator);
    match element.name.as_str() {
        "t" => element.text.clone(),
        "del" | "moveFrom" => String::new(),
        "f" => format!("{}/{}", grouped("num"), grouped("den")),
        "sSub" | "sSup" | "sSubSup" => format!("{}{}{}", part("e"), script('_', "sub"), script('^', "sup")),
        "limLow" => format!("{}{} ", part("e"), script('_', "lim")),
        "rad" => format!("{}√{}", part("deg"), grouped("e")),
        "func" => format!("{} {}", part("fName"), part("e")),
        "acc" => format!("{}{}", part("e"), element.value("accPr/chr").unwrap_or("\u{302}")),
        "bar" => format!("{}\u{305}", part("e")),
        "nary" => format!(
            "{}{}{} {}",
            element.value("naryPr/chr").unwrap_or("∫"),
            script('_', "sub"),
            script('^', "sup"),
            part("e")
        ),
        "d" => format!(
            "{}{}{}",
            element.value("dPr/begChr").unwrap_or("("),
            joined("e", ", "),
            element.value("dPr/endChr").unwrap_or(")")
        ),
        "m" => joined("mr", "; "),
        "mr" => joined("e", ", "),
        "eqArr" => joined("e", "; "),
        _ => element.children.iter().map(text).collect(),
    }
}
