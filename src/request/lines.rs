//! Results as lines of a path, a tab and a value, for hosts without a fast JSON reader.

use serde_json::Value;

pub fn write(result: &Value) -> String {
    let mut text = String::new();
    visit(result, "", &mut text);
    text
}

fn visit(value: &Value, path: &str, text: &mut String) {
    match value {
        Value::Object(members) => {
            let dot = if path.is_empty() { "" } else { "." };
            for (key, member) in members {
                visit(member, &format!("{path}{dot}{key}"), text);
            }
        }
        Value::Array(items) => {
            line(path, &items.len().to_string(), text);
            for (index, item) in items.iter().enumerate() {
                visit(item, &format!("{path}.{index}"), text);
            }
        }
        Value::String(string) => line(path, string, text),
        other => line(path, &other.to_string(), text),
    }
}

fn line(path: &str, value: &str, text: &mut String) {
    text.push_str(path);
    text.push('\t');
    for character in value.chars() {
        match character {
            '\\' => text.push_str("\\\\"),
            '\t' => text.push_str("\\t"),
            '\n' => text.push_str("\\n"),
            '\r' => text.push_str("\\r"),
            other => text.push(other),
        }
    }
    text.push('\n');
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_value_takes_one_line() {
        let result = serde_json::json!({"a": [[], {"b": null}], "c": "x\ty\\n\r\n"});
        assert_eq!(super::write(&result), "a\t2\na.0\t0\na.1.b\tnull\nc\tx\\ty\\\\n\\r\\n\n");
    }
}
