//! An answer, put together from the events of a stream or from one plain response.

use serde_json::Value;

use super::status::error_words;
use crate::dispatch::Prompt;
use crate::dispatch::call::Failure;
use crate::read::Limit;
use crate::text::fold::one_line;

const END_OF_STREAM: &str = "[DONE]";

#[derive(Debug, Default)]
pub struct Completion {
    /// It has none of the model's `reasoning` or `reasoning_content`.
    pub text: String,
    pub model: Option<String>,
    pub prompt_tokens: Option<u64>,
    pub completion_tokens: Option<u64>,
    /// Nothing more will come.
    pub is_closed: bool,
    finish_reason: Option<String>,
    refusal: String,
}

impl Completion {
    /// Takes the data of one event, or a whole plain response.
    pub fn take(&mut self, data: &str) -> Result<(), Failure> {
        if data.trim() == END_OF_STREAM {
            self.is_closed = true;
            return Ok(());
        }
        let json: Value = match serde_json::from_str(data) {
            Ok(json) => json,
            Err(error) if error.is_eof() => return Err(Failure::passing("the response stopped before its end")),
            Err(_) => return Err(not_a_completion(data)),
        };
        let choice = &json["choices"][0];
        if let Some(failed) =
            [&json, choice].into_iter().find(|part| !part["error"].is_null() || part["object"] == "error")
        {
            return Err(Failure::lasting(format!(
                "the server reported an error: {}",
                error_words(failed).unwrap_or_default()
            )));
        }
        if !json["choices"].is_array() && self.model.is_none() && json["usage"].is_null() && json["type"] != "ping" {
            return Err(not_a_completion(data));
        }
        self.is_closed = choice["message"].is_object() && !choice["delta"].is_object();
        let message = &choice[if self.is_closed { "message" } else { "delta" }];
        match &message["content"] {
            Value::Array(parts) => self
                .text
                .extend(parts.iter().filter(|part| part["type"] == "text").filter_map(|part| part["text"].as_str())),
            content => self.text.extend(content.as_str()),
        }
        self.refusal.extend(message["refusal"].as_str());
        let text = |value: &Value| value.as_str().filter(|text| !text.is_empty()).map(str::to_owned);
        self.finish_reason = self.finish_reason.take().or(text(&choice["finish_reason"]));
        self.model = self.model.take().or(text(&json["model"]));
        // A server that does not count gives noughts.
        let count = |key: &str| json["usage"][key].as_u64().filter(|count| *count > 0);
        self.prompt_tokens = count("prompt_tokens").or(self.prompt_tokens);
        self.completion_tokens = count("completion_tokens").or(self.completion_tokens);
        Limit::DOCUMENT.check(self.text.len() + self.refusal.len()).map_err(|_| Failure::endless())
    }

    /// Whether the model has said why it stopped.
    pub fn has_finished(&self) -> bool {
        self.finish_reason.is_some()
    }

    /// Why a response that came whole is still not the seat's answer.
    pub fn fault(&self, prompt: &Prompt) -> Option<Failure> {
        let cause = match (self.finish_reason.as_deref(), self.prompt_tokens) {
            _ if !self.refusal.trim().is_empty() => format!("the model refused: {}; try another model", one_line(&self.refusal)),
            (_, Some(read)) if is_too_few(read, prompt.words()) => format!(
                "the server read only {read} tokens of a prompt of about {}, so it dropped a part; raise its context \
                 length (OLLAMA_CONTEXT_LENGTH for `ollama serve`)",
                prompt.tokens()
            ),
            (Some("length" | "max_tokens" | "model_length"), _) => {
                "the answer was cut off at the token limit (finish_reason length); raise `max_tokens` under [request] in the \
                 configuration, or the server's context length"
                    .to_owned()
            }
            (Some(reason @ ("content_filter" | "error" | "abort" | "tool_calls")), _) => {
                format!("the server ended the answer with finish_reason {reason}; try again, or try another model")
            }
            _ => return None,
        };
        Some(Failure::lasting(cause))
    }
}

fn not_a_completion(body: &str) -> Failure {
    Failure::lasting(format!(
        "the response is no chat completion: {}; check the endpoint, which often ends in /v1",
        one_line(body)
    ))
}

/// No tokenizer gives far fewer tokens than there are words. A count that just fills a usual context
/// length is suspect sooner.
fn is_too_few(tokens: u64, words: usize) -> bool {
    let fills_context = tokens > 2000 && tokens.checked_next_power_of_two().is_some_and(|length| length - tokens < 8);
    (tokens as f64) < words as f64 * if fills_context { 1.2 } else { 0.6 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dropped_prompt_shows_in_the_count_of_tokens() {
        assert!(is_too_few(2048, 9000) && is_too_few(4095, 4000) && is_too_few(100, 1000));
        assert!(!is_too_few(4096, 3000) && !is_too_few(3900, 4000) && !is_too_few(u64::MAX, 10));
    }
}
