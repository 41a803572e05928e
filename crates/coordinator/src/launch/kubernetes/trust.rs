//! Which API servers are believed.

use std::sync::Arc;

use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::{DigitallySignedStruct, Error, RootCertStore, SignatureScheme};

/// The usual rules, and one more that `kubectl` has: a small cluster may serve its authority's own certificate.
/// The server still has to prove that it holds the key.
#[derive(Debug)]
pub struct Authorities {
    certificates: Vec<CertificateDer<'static>>,
    usual: Arc<WebPkiServerVerifier>,
}

impl Authorities {
    pub fn from_pem(text: &str) -> anyhow::Result<Self> {
        let certificates = CertificateDer::pem_slice_iter(text.as_bytes()).collect::<Result<Vec<_>, _>>()?;
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(certificates.clone());
        #[allow(deprecated, reason = "ring lacks post-quantum keys, but is what the gRPC link is built with")]
        let provider = rustls::crypto::ring::default_provider();
        let usual = WebPkiServerVerifier::builder_with_provider(roots.into(), provider.into()).build()?;
        Ok(Self { certificates, usual })
    }
}

impl ServerCertVerifier for Authorities {
    fn verify_server_cert(
        &self,
        served: &CertificateDer,
        intermediates: &[CertificateDer],
        name: &ServerName,
        revocation: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        if self.certificates.contains(served) {
            return Ok(ServerCertVerified::assertion());
        }
        self.usual.verify_server_cert(served, intermediates, name, revocation, now)
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        served: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.usual.verify_tls12_signature(message, served, signed)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        served: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.usual.verify_tls13_signature(message, served, signed)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.usual.supported_verify_schemes()
    }
}

#[cfg(test)]
mod tests {
    use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, IsCa, KeyPair};

    use super::*;

    fn authority() -> CertifiedIssuer<'static, KeyPair> {
        let mut parameters = CertificateParams::new(["api".to_owned()]).unwrap();
        parameters.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        CertifiedIssuer::self_signed(parameters, KeyPair::generate().unwrap()).unwrap()
    }

    #[test]
    fn only_the_authority_and_those_that_it_signed_for_the_name_are_believed() {
        let (ours, theirs) = (authority(), authority());
        let authorities = Authorities::from_pem(&ours.pem()).unwrap();
        let believes = |served: &CertificateDer| {
            authorities.verify_server_cert(served, &[], &"api".try_into().unwrap(), &[], UnixTime::now()).is_ok()
        };
        let server = |name: &str, issuer: &CertifiedIssuer<KeyPair>| {
            CertificateParams::new([name.to_owned()]).unwrap().signed_by(&KeyPair::generate().unwrap(), issuer).unwrap()
        };
        assert!(believes(ours.der()) && believes(server("api", &ours).der()));
        assert!(!believes(theirs.der()) && !believes(server("api", &theirs).der()));
        assert!(!believes(server("other", &ours).der()));
    }
}
