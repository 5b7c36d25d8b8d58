//! `crypto:`, the hashes of strings.

use crate::builtins::operations::digest::*;

builtins! {
    "crypto";
    "md5" "The MD5 hash of the text in UTF-8, in hexadecimal" [In Out MD5];
    "sha" "The SHA-1 hash" [In Out SHA1];
    "sha256" "The SHA-256 hash" [In Out SHA256];
    "sha512" "The SHA-512 hash" [In Out SHA512];
}
