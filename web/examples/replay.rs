//! Answers the worker's requests natively, one line of JSON each. A browser test sends the same
//! requests to the real worker, and compares the replies.

use gentree_web::worker::Session;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut session = Session::default();
    for line in std::io::stdin().lines() {
        let reply = session.answer(serde_json::from_str(&line?)?, &|| false);
        println!("{}", serde_json::to_string(&reply)?);
    }
    Ok(())
}
