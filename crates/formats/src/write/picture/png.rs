//! The simplest PNG: eight bits of red, green and blue, in blocks that are not compressed.

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// The bit depth, the colour type, and the default compression, filter and order.
const RGB: [u8; 5] = [8, 2, 0, 0, 0];
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
const ADLER_MODULUS: u32 = 65_521;

/// `pixels` go row by row from the top.
pub(super) fn encode(width: usize, pixels: &[[u8; 3]]) -> Vec<u8> {
    let height = pixels.len() / width;
    let mut stream = ZLIB_HEADER.to_vec();
    let [mut sum, mut sum_of_sums] = [1, 0];
    for (number, row) in (1..).zip(pixels.chunks(width)) {
        // Each row is one block, and begins with its filter: none.
        let block = [&[0], row.as_flattened()].concat();
        let length = block.len() as u16;
        stream.push(u8::from(number == height));
        stream.extend([length, !length].map(u16::to_le_bytes).as_flattened());
        stream.extend(&block);
        for byte in block {
            sum = (sum + u32::from(byte)) % ADLER_MODULUS;
            sum_of_sums = (sum_of_sums + sum) % ADLER_MODULUS;
        }
    }
    stream.extend((sum_of_sums << 16 | sum).to_be_bytes());
    let header = [&(width as u32).to_be_bytes()[..], &(height as u32).to_be_bytes(), &RGB].concat();
    [SIGNATURE, &chunk(b"IHDR", &header), &chunk(b"IDAT", &stream), &chunk(b"IEND", &[])].concat()
}

fn chunk(name: &[u8], data: &[u8]) -> Vec<u8> {
    let body = [name, data].concat();
    [&(data.len() as u32).to_be_bytes()[..], &body, &crc32fast::hash(&body).to_be_bytes()].concat()
}
