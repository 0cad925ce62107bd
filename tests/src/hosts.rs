//! Several hosts on this machine: network namespaces that reach each other and nothing else. It takes root.
//!
//! Each has its own name and environment, and finds a folder of its own at one and the same path.

use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::mpi::ENVIRONMENT;
use crate::{Run, Scratch, mpi_prover, path_with};

/// Stands in for ssh: it takes an address, and the words of a shell command. The file `environmentN`
/// has the variables of host N.
const AGENT: &str = r#"#!/bin/sh
top=$(dirname "$0") host=$((${1##*.} - 1))
shift
exec ip netns exec "$(cat "$top/prefix")$host" unshare --uts --mount \
  env -i PATH="$PATH" HOME="$top/home" TMPDIR="$top/home" sh -ec '
    hostname "host$2"
    mount --bind "$1/host$2" "$HOME"
    cd
    set -a
    . "$1/environment$2"
    eval "$3"' sh "$top" "$host" "$*"
"#;

/// Host 0 has a bridge, and each of the others a cable to it. They are removed on drop.
pub struct Hosts {
    /// Its folder `hostN` is the home of host N.
    pub scratch: Scratch,
    /// With a host's number, the name of its namespace.
    prefix: String,
    count: usize,
}

impl Hosts {
    /// One host for each list of variables, such as `A=1 B=2`.
    pub fn new(environments: &[&str]) -> Self {
        static MADE: AtomicUsize = AtomicUsize::new(0);
        let turn = MADE.fetch_add(1, Ordering::Relaxed);
        let prefix = format!("primeseal-{}-{turn}-", std::process::id());
        let mut hosts = Self { scratch: Scratch::new(), prefix, count: 0 };
        hosts.scratch.write("prefix", &hosts.prefix);
        hosts.scratch.write("script", AGENT);
        // A file that this process has written may still be open in a child of another test.
        hosts.run("install script agent").exits(0);
        hosts.run("mkdir home").exits(0);
        for (host, variables) in environments.iter().enumerate() {
            hosts.run(&format!("ip netns add {}{host}", hosts.prefix)).exits(0);
            hosts.count += 1;
            hosts.run(&format!("mkdir host{host}")).exits(0);
            hosts.scratch.write(&format!("environment{host}"), variables);
            hosts.connect(host);
        }
        hosts
    }

    /// `mpirun` on host 0, with so many ranks on each host, and the rest of its line.
    pub fn mpirun(&self, ranks: &[usize], line: &str) -> Command {
        let slot = |(host, count)| format!("{}:{count}", address(host));
        let slots = Vec::from_iter(ranks.iter().enumerate().map(slot)).join(",");
        let agent = self.scratch.path("agent");
        let is_for_one_host = |name: &str| name.starts_with("OMPI_MCA_");
        let variables = ENVIRONMENT.iter().filter(|(name, _)| !is_for_one_host(name));
        let variables =
            String::from_iter(variables.map(|(name, value)| format!("{name}={value} ")));
        let line = format!(
            "exec env {variables}mpirun --mca plm_rsh_agent {} --mca plm_rsh_no_tree_spawn 1 \
            --mca btl self,tcp --bind-to none --host {slots} {line}",
            agent.display()
        );
        let mut command = self.scratch.command(agent, &[&address(0), &line]);
        command.env("PATH", path_with(&mpi_prover()));
        command
    }

    /// Pulls the cable of a host other than 0.
    pub fn unplug(&self, host: usize) {
        self.ip(0, &format!("link set port{host} down"));
    }

    /// The ids of the processes on a host.
    fn processes(&self, host: usize) -> Vec<String> {
        let listed = self.run(&format!("ip netns pids {}{host}", self.prefix));
        listed.stdout.lines().map(Into::into).collect()
    }

    fn connect(&self, host: usize) {
        if host == 0 {
            self.ip(0, "link add net type bridge");
        } else {
            let peer = format!("peer name net netns {}{host}", self.prefix);
            self.ip(0, &format!("link add port{host} type veth {peer}"));
            self.ip(0, &format!("link set port{host} master net up"));
        }
        self.ip(host, &format!("address add {}/24 dev net", address(host)));
        self.ip(host, "link set net up");
        self.ip(host, "link set lo up");
    }

    fn ip(&self, host: usize, line: &str) {
        self.run(&format!("ip -netns {}{host} {line}", self.prefix)).exits(0);
    }

    fn run(&self, line: &str) -> Run {
        Run::of(&mut self.scratch.command("env", &Vec::from_iter(line.split(' '))), b"")
    }
}

impl Drop for Hosts {
    fn drop(&mut self) {
        for host in 0..self.count {
            self.processes(host).iter().for_each(|id| _ = self.run(&format!("kill -KILL {id}")));
            self.run(&format!("ip netns delete {}{host}", self.prefix));
        }
    }
}

fn address(host: usize) -> String {
    format!("10.77.0.{}", host + 1)
}
