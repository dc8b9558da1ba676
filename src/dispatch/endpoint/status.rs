//! A response that is no success: the server's own words, and the next step.

use std::time::Duration;

use serde_json::Value;

use super::Endpoint;
use super::http::Response;
use crate::dispatch::call::{Failure, Retry};
use crate::text::fold::one_line;

/// A server that asks for a longer wait is out of quota, and the user should decide.
const LONGEST_WAIT: Duration = Duration::from_secs(300);

pub fn failure(response: &Response, endpoint: &Endpoint) -> Failure {
    let Response { status, body, .. } = response;
    let words = serde_json::from_str(body).ok().and_then(|json| error_words(&json)).unwrap_or_else(|| one_line(body));
    let said = format!("{} answered {status}{}{words}", endpoint.address(), if words.is_empty() { "" } else { ": " });
    let variable = &endpoint.key_variable;
    let next_step = match (status, response.retry_after.as_deref().and_then(wait)) {
        (408 | 429 | 500.., None) => return Failure::passing(said),
        (408 | 429 | 500.., Some(wait)) if wait <= LONGEST_WAIT => {
            return Failure { cause: said, retry: Retry::After(wait) };
        }
        (408 | 429 | 500.., Some(wait)) => format!("it asks for a wait of {} s, so run again later", wait.as_secs()),
        (300..=399, _) => {
            let location =
                response.location.as_deref().and_then(|url| url.split('?').next()).unwrap_or("another address");
            format!("a redirect is never followed; if the paper may go to {location}, name that as the endpoint")
        }
        (401 | 403, _) if endpoint.key.is_some() => format!("check the key in {variable}"),
        (401 | 403, _) => format!("no key was sent; set {variable}"),
        (404 | 405, _) => {
            format!("check the model's name, {}, and the endpoint, which often ends in /v1", endpoint.model)
        }
        _ => format!("check the model's name, {}, its context length, and any `request` fields", endpoint.model),
    };
    Failure::lasting(format!("{said}; {next_step}"))
}

/// The message of an error object, in any of the shapes that servers give it.
pub fn error_words(json: &Value) -> Option<String> {
    let json = json.get(0).unwrap_or(json);
    let places = [&json["error"]["message"], &json["error"], &json["message"], &json["detail"]];
    let error = places.into_iter().find(|place| !place.is_null())?;
    Some(one_line(&error.as_str().map_or_else(|| error.to_string(), str::to_owned)))
}

/// `Retry-After` is a number of seconds or a date.
fn wait(header: &str) -> Option<Duration> {
    let seconds = header.trim().parse::<f64>().ok().or_else(|| {
        let date = jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(header).ok()?;
        Some(date.duration_since(jiff::Timestamp::now()).as_secs_f64().max(0.0))
    });
    Duration::try_from_secs_f64(seconds?).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retry_after_is_seconds_or_a_date() {
        let waits = ["2", "0.5", "Sun, 06 Nov 1994 08:49:37 GMT", "-1", "NaN", "soon"]
            .map(|header| wait(header).map(|wait| wait.as_millis()));
        assert_eq!(waits, [Some(2000), Some(500), Some(0), None, None, None]);
    }
}
