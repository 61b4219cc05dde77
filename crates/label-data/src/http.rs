//! The HTTP client, which only the feature `download` builds.

use std::time::Duration;
use ureq::Agent;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

/// Far above either file; a server that sends more is not sending ours.
const MAX_BYTES: u64 = 64 << 20;

/// Through the proxy in `ALL_PROXY` or `HTTPS_PROXY`, which may be SOCKS, unless `NO_PROXY` has the host.
#[allow(
    deprecated,
    reason = "ring lacks post-quantum secrecy, which a public file with a known hash does not need"
)]
pub(crate) fn get(url: &str) -> Result<Vec<u8>, ureq::Error> {
    let seconds = |count| Some(Duration::from_secs(count));
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(rustls::crypto::ring::default_provider().into())
        .root_certs(trusted_roots())
        .build();
    let config =
        Agent::config_builder().tls_config(tls).timeout_connect(seconds(15)).timeout_global(seconds(300));
    config.build().new_agent().get(url).call()?.body_mut().with_config().limit(MAX_BYTES).read_to_vec()
}

/// The system's, to which a company adds its proxy's. A bare container has none, and gets Mozilla's.
fn trusted_roots() -> RootCerts {
    let found = rustls_native_certs::load_native_certs().certs;
    if found.is_empty() {
        return RootCerts::WebPki;
    }
    found.iter().map(|der| Certificate::from_der(der).to_owned()).into()
}
