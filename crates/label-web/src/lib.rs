//! The native half of the npm package. Inputs and results cross as rows of doubles, which the TypeScript half
//! has checked and turns into objects again: one copy a frame is far quicker than a call for each field.

mod points;
mod rows;
mod tags;
mod tracks;
