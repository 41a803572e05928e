//! Where the coordinator is on the network, as the user gives it.

use std::net::{IpAddr, Ipv6Addr};
use std::path::PathBuf;
use std::str::FromStr;

/// How workers are let in. What is not given follows from the rest.
pub struct Listening {
    pub listen: Option<Place>,
    /// By which workers reach this machine.
    pub advertise: Option<Place>,
    /// An access file that was made ahead of time.
    pub access: Option<PathBuf>,
}

/// A host with an optional port.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// A name or an address, without brackets.
    pub host: String,
    pub port: Option<u16>,
}

impl Place {
    pub fn new(host: impl Into<String>) -> Self {
        Self { host: host.into(), port: None }
    }

    /// `HOST:PORT`.
    pub fn at(&self, port: u16) -> String {
        if self.host.contains(':') { format!("[{}]:{port}", self.host) } else { format!("{}:{port}", self.host) }
    }

    pub fn is_loopback(&self) -> bool {
        phipack_proto::is_loopback(&self.at(0))
    }

    /// Whether it stands for every interface, as `0.0.0.0` does.
    pub fn is_unspecified(&self) -> bool {
        self.host.parse::<IpAddr>().is_ok_and(|address| address.is_unspecified())
    }
}

impl FromStr for Place {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (host, port) = match text.rsplit_once(':') {
            Some((host, port)) if !text.ends_with(']') && text.parse::<Ipv6Addr>().is_err() => {
                (host, Some(port.parse().map_err(|_| "the port must be a number up to 65535")?))
            }
            _ => (text, None),
        };
        let host = host.strip_prefix('[').and_then(|host| host.strip_suffix(']')).unwrap_or(host);
        let is_name =
            !host.is_empty() && host.chars().all(|letter| letter.is_ascii_alphanumeric() || "-._".contains(letter));
        if !is_name && host.parse::<Ipv6Addr>().is_err() {
            return Err("expected a host name or an IP address, and perhaps :PORT");
        }
        Ok(Self { host: host.to_owned(), port: port.filter(|&port| port != 0) })
    }
}

#[cfg(test)]
mod tests {
    use super::Place;

    #[test]
    fn reads_names_and_both_kinds_of_address() {
        let read = |text: &str| text.parse::<Place>().ok().map(|place| place.at(place.port.unwrap_or(1)));
        for (text, address) in
            [("a-b.c", "a-b.c:1"), ("0.0.0.0:7", "0.0.0.0:7"), ("::", "[::]:1"), ("[::1]:7", "[::1]:7")]
        {
            assert_eq!(read(text).as_deref(), Some(address));
        }
        for text in ["", ":7", "a:b", "a:70000", "http://a:7", "a b"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
