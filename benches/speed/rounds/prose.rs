//! Seeded filler with the texture of a real review: long lines, some markup, quotations.

use fastrand::Rng;

/// About how many bytes of a generation 2 card go to each weakness.
const WEAKNESS: usize = 1_500;

pub struct Prose {
    random: Rng,
    words: Vec<String>,
}

impl Prose {
    /// Prose in the words of `text`.
    pub fn new(seed: u64, text: &str) -> Self {
        let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        Self { random: Rng::with_seed(seed), words: words.map(str::to_lowercase).collect() }
    }

    /// One line of about `bytes`.
    fn line(&mut self, bytes: usize) -> String {
        let mut line = "Here".to_owned();
        while line.len() < bytes {
            let word = &self.words[self.random.usize(..self.words.len())];
            let (before, after) = match self.random.u8(..100) {
                0 => (" **", "**"),
                1 => (" — ", ""),
                2 => (" (", ")"),
                3..=8 => (" ", ","),
                9..=12 => (". The ", ""),
                _ => (" ", ""),
            };
            line.extend([before, word, after]);
        }
        line + "."
    }

    pub fn paragraphs(&mut self, bytes: usize) -> String {
        let mut text = String::new();
        while text.len() < bytes {
            let length = self.random.usize(200..1_200);
            text += &(self.line(length) + "\n\n");
        }
        text
    }

    /// Lengthens each paraphrase and each field of `plan`, to about `bytes` in all.
    pub fn fill_plan(&mut self, plan: &str, bytes: usize) -> String {
        let grows = |line: &str| line.starts_with('D') || line.starts_with("what_");
        let each = (bytes - plan.len()) / plan.lines().filter(|line| grows(line)).count();
        let fill = |line: &str| if grows(line) { format!("{line} {}\n", self.line(each)) } else { format!("{line}\n") };
        plan.lines().map(fill).collect()
    }

    /// Lengthens the body of `card` by about `bytes`. One that lists weaknesses gets more, which quote `paper`.
    pub fn fill_card(&mut self, card: &str, paper: &str, bytes: usize) -> String {
        const BODY: &str = "## Review Body\n\n";
        let listed = card.matches("\n### W").count();
        if listed == 0 {
            return card.replace(BODY, &(BODY.to_owned() + &self.paragraphs(bytes)));
        }
        let words: Vec<&str> = paper.split_whitespace().collect();
        let weakness = |number: usize| {
            let at = self.random.usize(..words.len() - 12);
            let (title, excerpt) = (self.line(50), words[at..at + 12].join(" "));
            let fields = format!("**Severity**: Minor\n**Evidence Anchor**: text: §3 \"{excerpt}\"");
            format!("\n### W{number}: {title}\n\n{fields}\n\n{}\n", self.line(WEAKNESS - 200))
        };
        let more: String = (listed + 1..=listed + bytes / WEAKNESS).map(weakness).collect();
        let (head, receipts) = card.split_at(card.find("\n## Arithmetic Receipts").unwrap_or(card.len()));
        format!("{head}{more}{receipts}")
    }
}
