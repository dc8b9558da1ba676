//! The JSON in which a model's command line may wrap its answer.

use serde_json::Value;

/// The answer in an object with a `result`, or in a list of events that ends in one. The list may
/// be an array, or one object a line.
pub fn answer_in(text: &str) -> Option<String> {
    let text = Some(text.trim()).filter(|text| text.starts_with(['{', '[']) && text.ends_with(['}', ']']))?;
    let last =
        serde_json::Deserializer::from_str(text).into_iter::<Value>().try_fold(Value::Null, |_, next| next).ok()?;
    let event = last.as_array().map_or(Some(&last), |events| events.last())?;
    event["result"].as_str().map(str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_final_result_is_an_answer() {
        for json in [r#"{"result": "a\nb"}"#, r#"[{"type": "x"}, {"result": "a\nb"}]"#, "{}\n{\"result\": \"a\\nb\"}\n"]
        {
            assert_eq!(answer_in(json).as_deref(), Some("a\nb"), "{json}");
        }
        for other in [r#"[{"result": "a"}, {}]"#, r#"{"result": "a"#, "[CONTRACT-ACKNOWLEDGED]"] {
            assert_eq!(answer_in(other), None, "{other}");
        }
    }
}
