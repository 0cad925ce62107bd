//! As much of a WebSocket client (RFC 6455) as it takes to exchange text with a local browser.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::iter;
use std::net::{Ipv4Addr, TcpStream};

const LAST_FRAME: u8 = 0x80;
const MASKED: u8 = 0x80;
const TEXT: u8 = 1;
const CLOSE: u8 = 8;

/// A mask guards proxies, and there is none here. Firefox refuses only a mask of zeros.
const MASK: u8 = 1;

/// The stream to send on, and the messages that arrive until it is closed.
pub fn connect(port: u16, path: &str) -> (TcpStream, impl Iterator<Item = Vec<u8>> + use<>) {
    let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap();
    stream.set_nodelay(true).unwrap();
    let request = format!(
        "GET {path} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\
         Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
    );
    stream.write_all(request.as_bytes()).unwrap();
    let mut reader = BufReader::new(stream.try_clone().unwrap());
    let lines = reader.by_ref().lines().map_while(Result::ok);
    let head = Vec::from_iter(lines.take_while(|line| !line.is_empty())).join("\n");
    assert!(head.starts_with("HTTP/1.1 101"), "port {port} refuses a WebSocket: {head}");
    (stream, iter::from_fn(move || receive(&mut reader).ok()))
}

pub fn send(stream: &mut TcpStream, text: &str) -> io::Result<()> {
    let mut frame = vec![LAST_FRAME | TEXT];
    match text.len() {
        length @ ..126 => frame.push(MASKED | length as u8),
        length @ ..0x1_0000 => {
            frame.extend([MASKED | 126].into_iter().chain((length as u16).to_be_bytes()));
        }
        length => frame.extend([MASKED | 127].into_iter().chain((length as u64).to_be_bytes())),
    }
    frame.extend([MASK; 4].into_iter().chain(text.bytes().map(|byte| byte ^ MASK)));
    stream.write_all(&frame)
}

fn receive(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut message = Vec::new();
    loop {
        let [kind, short_length] = bytes(reader)?;
        if kind & !LAST_FRAME == CLOSE {
            return Err(io::ErrorKind::ConnectionAborted.into());
        }
        let length = match short_length {
            126 => u16::from_be_bytes(bytes(reader)?).into(),
            127 => u64::from_be_bytes(bytes(reader)?),
            _ => short_length.into(),
        };
        reader.take(length).read_to_end(&mut message)?;
        if kind & LAST_FRAME != 0 {
            return Ok(message);
        }
    }
}

fn bytes<const COUNT: usize>(reader: &mut impl Read) -> io::Result<[u8; COUNT]> {
    let mut bytes = [0; COUNT];
    reader.read_exact(&mut bytes).map(|()| bytes)
}
