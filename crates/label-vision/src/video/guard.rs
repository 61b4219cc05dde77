//! Ties a program's life to ours. Closed pipes are not enough: one that waits for a silent feed never notices.

use std::process::{Child, Command, Stdio};

/// Kills the process `$1` when its own input closes, as it does however we end.
const WATCH: &str = r#"read -r line || kill -9 "$1""#;

/// Watches over one program until it is dropped.
#[derive(Debug)]
pub(super) struct Guard(Child);

impl Guard {
    /// None on a system without `/bin/sh`.
    pub fn over(program: &Child) -> Option<Self> {
        let mut command = Command::new("/bin/sh");
        command.args(["-c", WATCH, "guard", &program.id().to_string()]);
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        shield(&mut command);
        command.spawn().ok().map(Self)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

/// Keeps the terminal's Ctrl-C from a program, so that it can finish its file.
pub(super) fn shield(command: &mut Command) {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    #[cfg(windows)]
    {
        const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
        std::os::windows::process::CommandExt::creation_flags(command, CREATE_NEW_PROCESS_GROUP);
    }
}
