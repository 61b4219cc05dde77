use burn::tensor::Device;
use serde::{Deserialize, Serialize};

/// Where the network's arithmetic runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Backend {
    /// Burn's `flex`, with our fused layers. The fastest for a network this small.
    #[default]
    Cpu,
    /// Burn's older CPU backend. Needs the cargo feature `ndarray`.
    Ndarray,
    /// A GPU. Needs the cargo feature `wgpu`.
    Wgpu,
}

/// Why a backend cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BackendError {
    /// Its cargo feature was off.
    #[error(
        "the {0} backend is not built in; get it with `cargo install --locked --path crates/label-cli --features {0}`"
    )]
    NotBuilt(&'static str),
    /// There is no GPU, or no driver for it.
    #[error(
        "wgpu found no graphics adapter; install a Vulkan, Metal or DirectX 12 driver, or use `--backend cpu` ({0})"
    )]
    NoAdapter(String),
}

/// The graphics adapter that a backend runs on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Adapter {
    /// As its driver gives it.
    pub name: String,
    /// Whether the CPU stands in for a card, as with lavapipe or WARP.
    pub is_software: bool,
}

impl Backend {
    /// Its adapter, if it has one and can be used.
    pub fn adapter(self) -> Option<Adapter> {
        match self {
            #[cfg(feature = "wgpu")]
            Self::Wgpu => {
                let identity = self.device().ok()?.identity()?;
                Some(Adapter { name: identity.name, is_software: identity.physical.is_none() })
            }
            _ => None,
        }
    }

    /// Opens its device.
    pub fn device(self) -> Result<Device, BackendError> {
        match self {
            Self::Cpu => Ok(Device::flex()),
            #[cfg(feature = "ndarray")]
            #[allow(deprecated)]
            Self::Ndarray => Ok(Device::ndarray()),
            #[cfg(not(feature = "ndarray"))]
            Self::Ndarray => Err(BackendError::NotBuilt("ndarray")),
            #[cfg(feature = "wgpu")]
            Self::Wgpu => {
                // A process can set wgpu up only once.
                static WGPU: std::sync::OnceLock<Result<Device, BackendError>> = std::sync::OnceLock::new();
                let open = || {
                    Device::wgpu_options().init().map_err(|error| BackendError::NoAdapter(error.to_string()))
                };
                WGPU.get_or_init(open).clone()
            }
            #[cfg(not(feature = "wgpu"))]
            Self::Wgpu => Err(BackendError::NotBuilt("wgpu")),
        }
    }
}
