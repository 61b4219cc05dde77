/// Why a picture cannot be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It would have no pixels, or too many.
    #[error("a picture of {0}x{1} pixels is outside the limits: 1 to 16384 a side, and 100 million in all")]
    Size(u32, u32),
    /// The bytes are no font.
    #[error("not a TrueType or OpenType font")]
    Font,
    /// The encoder failed.
    #[error("cannot encode the picture: {0}")]
    Encode(String),
    /// A key of a style is unknown, or its value is wrong.
    #[error("`{key}`: {cause}")]
    Style {
        /// Which key.
        key: String,
        /// What is wrong with it.
        cause: String,
    },
    /// The scene does not hold what was asked for.
    #[error("{0}")]
    Absent(String),
    /// Labels could not be placed.
    #[error(transparent)]
    Place(#[from] label_place::Error),
}
