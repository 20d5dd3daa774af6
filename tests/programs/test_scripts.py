"""How the scripts install packages, with stand-ins for apt and sudo."""
import shutil
import subprocess

from harness import SOURCE, ProgramTest


class InstallMmg(ProgramTest):
    def install(self, *installers):
        """The stand-ins leave the program where the prefix says. Returns the status and calls."""
        for installer in installers:
            self.write(f"bin/{installer}", f'#!/bin/sh\necho {installer} "$@" >> calls\n'
                       'mkdir -p "$5/bin"; cp "$0" "$5/bin/mmg3d_O3"\n').chmod(0o755)
        self.write("scripts/setup.sh", (SOURCE / "scripts/setup.sh").read_text())
        (self.directory / "bin").mkdir(exist_ok=True)
        for tool in ("dirname", "mkdir", "cp"):
            (self.directory / "bin" / tool).symlink_to(shutil.which(tool))
        calls = self.write("calls", "")
        script = "source scripts/setup.sh; install_mmg"
        done = subprocess.run([shutil.which("bash"), "-euc", script],
                              cwd=self.directory, env={"PATH": str(self.directory / "bin")},
                              capture_output=True, timeout=60)
        return done.returncode, calls.read_text().splitlines()

    def test_the_first_installer_puts_it_into_the_build_directory(self):
        status, [call] = self.install("micromamba", "conda")
        self.assertEqual(status, 0)
        self.assertRegex(call, "^micromamba create .*/build/mmg .*conda-forge mmgsuite$")

    def test_without_an_installer_it_stays_missing(self):
        self.assertEqual(self.install(), (1, []))


class InstallMissing(ProgramTest):
    def install(self, *packages, user=1000, tools=("apt-get", "sudo")):
        """Only the package "present" is installed. Returns the process and the tools' calls."""
        bodies = {"id": f"echo {user}", "dpkg-query": '[ "$4" = present ] && echo installed',
                  **{tool: f'echo {tool} "$@" >> calls' for tool in tools}}
        for tool, body in bodies.items():
            self.write(f"bin/{tool}", f"#!/bin/sh\n{body}\n").chmod(0o755)
        for tool in ("dirname", "grep", "env"):
            (self.directory / "bin" / tool).symlink_to(shutil.which(tool))
        calls = self.write("calls", "")
        done = subprocess.run([shutil.which("bash"), "-euc", 'source "$0"; install_missing "$@"',
                               SOURCE / "scripts/setup.sh", *packages], cwd=self.directory,
                              env={"PATH": str(self.directory / "bin")}, capture_output=True,
                              text=True, timeout=60)
        return done, calls.read_text().splitlines()

    def test_nothing_is_called_if_nothing_is_missing(self):
        done, calls = self.install("present")
        self.assertEqual((done.returncode, calls), (0, []))

    def test_a_user_goes_through_sudo_for_what_is_missing(self):
        _, calls = self.install("present", "absent")
        self.assertRegex(calls[-1], "^sudo .*apt-get install .*recommends absent$")

    def test_root_needs_no_sudo(self):
        _, calls = self.install("absent", user=0)
        self.assertEqual([call.split()[:2] for call in calls],
                         [["apt-get", "update"], ["apt-get", "install"]])

    def test_without_sudo_the_command_is_shown(self):
        done, calls = self.install("absent", tools=["apt-get"])
        self.assertEqual((done.returncode, calls), (1, []))
        self.assertRegex(done.stderr, "apt-get install .* absent")

    def test_without_apt_the_packages_are_named(self):
        done, calls = self.install("one", "two", tools=["sudo"])
        self.assertEqual((done.returncode, calls), (0, []))
        self.assertIn("one two", done.stderr)
