//! What every method is: something that looks at the board after a frame, and sets what moves each label.

use crate::SaliencyMap;
use label_env::{Board, InvalidSetting, Kind, Recording};
use std::any::Any;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// Data that a placer can carry anywhere. Any plain struct is such; there is nothing to implement.
pub trait Portable: Debug + Send + Sync + UnwindSafe + RefUnwindSafe + 'static {}

impl<T: Debug + Send + Sync + UnwindSafe + RefUnwindSafe + 'static> Portable for T {}

/// What a method is told about a frame, besides its board.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Context<'a> {
    /// Seconds since the last frame, as the host gave them: they may be zero, negative or NaN.
    pub dt: f32,
    /// What draws the eye in this frame, if the host has said.
    pub saliency: Option<&'a SaliencyMap>,
    /// This frame and those that followed it. It is empty unless the method has a [delay](Steer::delay).
    pub recording: &'a Recording,
}

/// A method's settings, and how it steers. [`Method::custom`](crate::Method::custom) plugs one into a placer.
pub trait Steer: Clone + Portable {
    /// What it keeps from frame to frame, buffers included. Each scene starts with the default.
    type Memory: Clone + Default + Portable;

    /// What tables, pictures and the command line call it.
    const NAME: &'static str;

    /// Looks at `board` after a frame, and calls [`Board::drive`] for each label whose motion should change.
    /// The board enforces reach and speed.
    fn steer(&self, board: &mut Board, context: &Context, memory: &mut Self::Memory);

    /// Seconds of later frames that it wants to see before it steers. With any, it needs a delayed placer.
    fn delay(&self) -> f32 {
        0.0
    }

    /// Whether it can place labels on `kind`.
    fn serves(&self, kind: Kind) -> bool {
        kind != Kind::Points
    }

    /// Checks that every setting can be used.
    fn validate(&self) -> Result<(), InvalidSetting> {
        Ok(())
    }
}

/// A [`Steer`] of any type.
pub(crate) trait AnySteer: Portable {
    fn name(&self) -> &'static str;
    fn delay(&self) -> f32;
    fn serves(&self, kind: Kind) -> bool;
    fn validate(&self) -> Result<(), InvalidSetting>;
    fn start(&self) -> Box<dyn Steering>;
}

impl<S: Steer> AnySteer for S {
    fn name(&self) -> &'static str {
        S::NAME
    }

    fn delay(&self) -> f32 {
        Steer::delay(self)
    }

    fn serves(&self, kind: Kind) -> bool {
        Steer::serves(self, kind)
    }

    fn validate(&self) -> Result<(), InvalidSetting> {
        Steer::validate(self)
    }

    fn start(&self) -> Box<dyn Steering> {
        Box::new(WithMemory { method: self.clone(), memory: S::Memory::default() })
    }
}

/// A method at work on one scene.
pub(crate) trait Steering: Portable {
    fn steer(&mut self, board: &mut Board, context: &Context);
    fn reset(&mut self);
    fn memory(&mut self) -> &mut dyn Any;
    fn boxed(&self) -> Box<dyn Steering>;
}

#[derive(Clone, Debug)]
struct WithMemory<S: Steer> {
    method: S,
    memory: S::Memory,
}

impl<S: Steer> Steering for WithMemory<S> {
    fn steer(&mut self, board: &mut Board, context: &Context) {
        self.method.steer(board, context, &mut self.memory);
    }

    fn reset(&mut self) {
        self.memory = S::Memory::default();
    }

    fn memory(&mut self) -> &mut dyn Any {
        &mut self.memory
    }

    fn boxed(&self) -> Box<dyn Steering> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Steering> {
    fn clone(&self) -> Self {
        self.boxed()
    }
}

/// Drives no label.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Idle;

impl Steer for Idle {
    type Memory = ();
    const NAME: &'static str = "none";

    fn steer(&self, _: &mut Board, _: &Context, (): &mut ()) {}
}
