//! Reads zip and tar archives, within limits. Nothing is ever unpacked under its own name, so no
//! entry's name can reach the file system.

use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;
use zip::CompressionMethod;
use zip::result::ZipError;

use super::entry::{Content, Entry, is_archive};
use super::litter::is_litter;
use super::packed::{self, Packed, Place, Shared, Spool};
use crate::base::guard;
use crate::messages::{Diagnostic, Fallible, catalogue};
use crate::syntax::{decode, has_model_extension};

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub mebibytes: u64,
    pub entries: usize,
}

/// For a whole download.
pub(super) const DOWNLOAD: Limits = Limits { mebibytes: 2048, entries: 500_000 };
/// For all the archives of one student together.
pub(super) const STUDENT: Limits = Limits { mebibytes: 96, entries: 10_000 };
/// How many archives deep a student's files may be.
pub(super) const DEEPEST_ARCHIVE: usize = 3;

const HEAD: u64 = packed::HEAD as u64;

/// Counts what has been unpacked against the limits.
pub(super) struct Unpacker {
    limits: Limits,
    bytes: u64,
    entries: usize,
}

/// UTF-8 if it is valid, whatever the archive's flag says, and otherwise code page 850.
pub(super) fn decode_name(raw: &[u8]) -> String {
    let legacy =
        || oem_cp::decode_string_complete_table(raw, &oem_cp::code_table::DECODING_TABLE_CP850);
    str::from_utf8(raw).map_or_else(|_| legacy(), str::to_owned).nfc().collect()
}

/// Whether `entry` is a zip on disk in which all the names pass a test. Nothing is unpacked.
pub(super) fn zip_has_only(entry: &Entry, test: impl Fn(&str) -> bool) -> bool {
    let Content::Disk(file) = &entry.content else { return false };
    let open = || zip::ZipArchive::new(io::BufReader::new(file.open().ok()?)).ok();
    is_archive(&entry.path).then(open).flatten().is_some_and(|mut zip| {
        let indices = 0..zip.len();
        let passes =
            |index| zip.by_index_raw(index).is_ok_and(|file| test(&decode_name(file.name_raw())));
        !indices.is_empty() && indices.into_iter().all(passes)
    })
}

impl Unpacker {
    pub(super) fn new(limits: Limits) -> Self {
        Self { limits, bytes: 0, entries: 0 }
    }

    /// The same as [`Self::expand`], where a fault of our own costs only the archive that meets it.
    pub(super) fn expand_guarded(&mut self, entries: &[Entry]) -> Vec<Entry> {
        let mut expanded = Vec::new();
        for entry in entries {
            match guard::guarded(|| self.expand(vec![entry.clone()])) {
                Some(inside) => expanded.extend(inside),
                None => {
                    let cause = catalogue::unreadable(catalogue::internal_error());
                    expanded.push(Entry {
                        path: entry.path.clone(),
                        content: Content::Unopened(cause),
                    });
                }
            }
        }
        expanded
    }

    /// Puts the content of each archive among `entries` in its place, as if it were a folder.
    fn expand(&mut self, entries: Vec<Entry>) -> Vec<Entry> {
        let mut pending: Vec<(Entry, usize)> =
            entries.into_iter().rev().map(|entry| (entry, 0)).collect();
        let mut expanded = Vec::new();
        while let Some((entry, depth)) = pending.pop() {
            if !entry.is_file() || !is_archive(&entry.path) {
                expanded.push(entry);
                continue;
            }
            let too_deep =
                || Err(catalogue::archive_too_large(catalogue::limit_of_nesting(DEEPEST_ARCHIVE)));
            match if depth < DEEPEST_ARCHIVE { self.open_entry(&entry) } else { too_deep() } {
                // An archive with nothing in it is still a file that was handed in.
                Ok(inner) if !inner.iter().any(Entry::is_file) => {
                    expanded.push(Entry { content: Content::Memory([].into()), ..entry })
                }
                Ok(inner) => {
                    pending.extend(inner.into_iter().rev().map(|inner| (inner, depth + 1)))
                }
                Err(cause) => expanded.push(Entry { content: Content::Unopened(cause), ..entry }),
            }
        }
        expanded
    }

    pub(super) fn open_entry(&mut self, archive: &Entry) -> Fallible<Vec<Entry>> {
        guard::trip("unpacking", &archive.path);
        let prefix = format!("{}/", archive.path);
        let source = match &archive.content {
            Content::Disk(file) => file.open().map(|file| Shared::new(BufReader::new(file))),
            Content::Packed(packed) => packed.open(),
            _ => Ok(Shared::new(Cursor::new(archive.read()?.into_owned()))),
        };
        self.open(source.map_err(catalogue::unreadable)?, &prefix)
    }

    /// The entries of an archive, with `prefix` before each path. Its kind is told from its content.
    pub(super) fn open(&mut self, whole: Shared, prefix: &str) -> Fallible<Vec<Entry>> {
        let mut source = BufReader::new(whole.clone());
        let head = source.fill_buf().map_err(catalogue::unreadable)?;
        match head {
            [b'R', b'a', b'r', b'!', ..] => Err(catalogue::archive_unsupported("RAR")),
            [b'7', b'z', 0xbc, 0xaf, ..] => Err(catalogue::archive_unsupported("7z")),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Err(catalogue::archive_unsupported("xz")),
            [b'B', b'Z', b'h', ..] => Err(catalogue::archive_unsupported("bzip2")),
            [0x1f, 0x8b, ..] if let Some(name) = gzipped_model(prefix) => {
                let path = format!("{prefix}{name}");
                let file =
                    flate2::bufread::MultiGzDecoder::new(source).take(self.largest(&path) + 1);
                let content =
                    self.content(file, 0, &path, |head, rest| Spool::default().add(head, rest))?;
                Ok(vec![Entry { path, content }])
            }
            [0x1f, 0x8b, ..] => {
                self.weigh(flate2::bufread::MultiGzDecoder::new(&mut source))?;
                source.rewind().map_err(catalogue::unreadable)?;
                self.tar(flate2::bufread::MultiGzDecoder::new(source), prefix)
            }
            _ if head.get(257..262) == Some(b"ustar") => {
                self.check_room(source.seek(io::SeekFrom::End(0)).map_err(catalogue::unreadable)?)?;
                source.rewind().map_err(catalogue::unreadable)?;
                self.tar(source, prefix)
            }
            _ => self.zip(whole, prefix),
        }
    }

    /// Refuses a stream that is too large, without holding any of it. A fault in it is met again later.
    fn weigh(&self, stream: impl Read) -> Fallible<()> {
        let size = io::copy(&mut stream.take((self.limits.mebibytes << 20) + 1), &mut io::sink());
        self.check_room(size.unwrap_or(0))
    }

    /// The same by the sizes that a zip declares. Only if they are too large do pictures, of which
    /// little counts, have to be told from the rest.
    fn weigh_zip(&self, archive: &mut zip::ZipArchive<impl Read + Seek>) -> Fallible<()> {
        let declared = archive
            .decompressed_size()
            .map_or(u64::MAX, |size| size.try_into().unwrap_or(u64::MAX));
        if self.check_room(declared).is_ok() {
            return Ok(());
        }
        let mut kept = 0u64;
        for index in 0..archive.len() {
            let Ok(file) = archive.by_index(index) else { continue };
            let (name, size, mut head) = (decode_name(file.name_raw()), file.size(), Vec::new());
            if size <= self.largest(&name)
                && !name.split('/').any(is_litter)
                && file.take(HEAD).read_to_end(&mut head).is_ok()
            {
                kept += if counts_whole(&name, &head) { size } else { size.min(HEAD) };
                self.check_room(kept)?;
            }
        }
        Ok(())
    }

    fn largest(&self, path: &str) -> u64 {
        if is_archive(path) { self.limits.mebibytes << 20 } else { decode::LARGEST_FILE as u64 }
    }

    fn check_room(&self, bytes: u64) -> Fallible<()> {
        if self.bytes.saturating_add(bytes) > self.limits.mebibytes << 20 {
            return Err(catalogue::archive_too_large(catalogue::limit_of_bytes(
                self.limits.mebibytes,
            )));
        }
        Ok(())
    }

    fn zip(&mut self, source: Shared, prefix: &str) -> Fallible<Vec<Entry>> {
        let corrupt = |error: ZipError| catalogue::archive_corrupt(error.to_string());
        let mut archive = zip::ZipArchive::new(source).map_err(corrupt)?;
        self.count(archive.len(), 0)?;
        self.weigh_zip(&mut archive)?;
        let handle = archive.clone();
        let mut entries = Vec::new();
        for index in 0..archive.len() {
            let raw = archive.by_index_raw(index).map_err(corrupt)?;
            let (is_link, is_encrypted, size) = (raw.is_symlink(), raw.encrypted(), raw.size());
            let method = raw.compression();
            let checksum = raw.crc32();
            let Some(path) = admit(raw.name_raw(), raw.is_dir(), prefix, &mut entries) else {
                continue;
            };
            drop(raw);
            if is_encrypted {
                return Err(catalogue::archive_encrypted());
            } else if let Some(method) = unread_method(method) {
                return Err(catalogue::archive_unsupported(catalogue::a_zip_packed_with(method)));
            }
            let leave = |head, _| {
                let place = Place::Zip { archive: handle.clone(), index };
                Ok(Packed { head, size, checksum, place })
            };
            let content = match archive.by_index(index) {
                _ if is_link => Content::Unreadable(catalogue::link_not_followed()),
                // What is read stops at the size that was weighed.
                Ok(file) => {
                    match self.content(file.take(size.saturating_add(1)), size, &path, leave)? {
                        Content::Memory(bytes) if bytes.len() as u64 > size => {
                            Content::Unopened(catalogue::archive_corrupt("wrong size"))
                        }
                        content => content,
                    }
                }
                Err(error) => Content::Unopened(corrupt(error)),
            };
            entries.push(Entry { path, content });
        }
        Ok(entries)
    }

    fn tar(&mut self, source: impl Read, prefix: &str) -> Fallible<Vec<Entry>> {
        // A tar is inflated even where it is skipped, so the stream itself is limited.
        let allowed = (self.limits.mebibytes << 20).saturating_sub(self.bytes);
        let (mut archive, before) = (tar::Archive::new(source.take(allowed + 1)), self.bytes);
        let corrupt = |error: io::Error| catalogue::archive_corrupt(error);
        let mut entries = Vec::new();
        let mut spool = Spool::default();
        let outcome = archive.entries().map_err(corrupt)?.try_for_each(|file| {
            let file = file.map_err(corrupt)?;
            self.count(1, 0)?;
            let (kind, size) = (file.header().entry_type(), file.size());
            let is_link = kind.is_symlink() || kind.is_hard_link();
            if (kind.is_file() || kind.is_dir() || is_link)
                && let Some(path) = admit(&file.path_bytes(), kind.is_dir(), prefix, &mut entries)
            {
                let content = if is_link {
                    Content::Unreadable(catalogue::link_not_followed())
                } else {
                    self.content(file, size, &path, |head, rest| spool.add(head, rest))?
                };
                entries.push(Entry { path, content });
            }
            Ok(())
        });
        // The checksum comes at the end of the stream.
        let mut rest = archive.into_inner();
        let outcome = outcome.and_then(|()| io::copy(&mut rest, &mut io::sink()).map_err(corrupt));
        self.bytes = before;
        self.count(0, allowed + 1 - rest.limit())?;
        outcome.map(|_| entries)
    }

    /// The declared `size` is used to refuse early, and is not otherwise believed. Text is read
    /// whole. Of anything else that is large only the head is, and `leave` gets that and the rest.
    fn content<R: Read>(
        &mut self,
        mut file: R,
        size: u64,
        path: &str,
        leave: impl FnOnce(Vec<u8>, R) -> io::Result<Packed>,
    ) -> Fallible<Content> {
        let corrupt = |error| Ok(Content::Unopened(catalogue::archive_corrupt(error)));
        let mut bytes = Vec::new();
        if let Err(error) = file.by_ref().take(HEAD).read_to_end(&mut bytes) {
            return corrupt(error);
        }
        let largest = self.largest(path);
        if size > largest && counts_whole(path, &bytes) {
            let cause = catalogue::file_too_large(largest >> 20);
            return Ok(if has_model_extension(path) {
                Content::Unreadable(cause)
            } else {
                Content::Unopened(cause)
            });
        }
        if size > HEAD && (is_archive(path) || decode::is_foreign(&bytes)) {
            self.count(0, if is_archive(path) { size } else { HEAD })?;
            return leave(bytes, file)
                .map_or_else(corrupt, |packed| Ok(Content::Packed(Arc::new(packed))));
        }
        let left = (self.limits.mebibytes << 20).saturating_sub(self.bytes);
        let outcome = file.take(left.min(largest) + 1).read_to_end(&mut bytes);
        self.count(0, bytes.len() as u64)?;
        outcome.map_or_else(corrupt, |_| Ok(Content::Memory(bytes.into())))
    }

    fn count(&mut self, entries: usize, bytes: u64) -> Result<(), Diagnostic> {
        (self.entries, self.bytes) = (self.entries + entries, self.bytes + bytes);
        if self.entries > self.limits.entries {
            Err(catalogue::archive_too_large(catalogue::limit_of_entries(self.limits.entries)))
        } else {
            self.check_room(0)
        }
    }
}

/// Against the limits, a picture or a document counts only with its head.
fn counts_whole(path: &str, head: &[u8]) -> bool {
    is_archive(path) || !decode::is_foreign(head)
}

/// The name of a compression method that is not read.
fn unread_method(method: CompressionMethod) -> Option<String> {
    const NAMES: [(CompressionMethod, &str); 6] = [
        (CompressionMethod::BZIP2, "bzip2"),
        (CompressionMethod::DEFLATE64, "Deflate64"),
        (CompressionMethod::LZMA, "LZMA"),
        (CompressionMethod::PPMD, "PPMd"),
        (CompressionMethod::XZ, "xz"),
        (CompressionMethod::ZSTD, "Zstandard"),
    ];
    if [CompressionMethod::STORE, CompressionMethod::DEFLATE].contains(&method) {
        return None;
    }
    let known = NAMES.iter().find(|(known, _)| *known == method);
    Some(known.map_or_else(|| method.to_string(), |(_, name)| (*name).to_owned()))
}

/// The `ex1.gra` of `ex1.gra.gz/`.
fn gzipped_model(prefix: &str) -> Option<&str> {
    prefix.strip_suffix(".gz/")?.rsplit('/').next().filter(|name| has_model_extension(name))
}

/// The path of a file that is worth reading. A folder or a repository is listed here and now.
fn admit(raw: &[u8], is_folder: bool, prefix: &str, entries: &mut Vec<Entry>) -> Option<String> {
    let name = decode_name(&raw[..raw.len().min(4096)]);
    let parts: Vec<&str> =
        name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | "..")).collect();
    let path = |parts: &[&str]| format!("{prefix}{}", parts.join("/"));
    match parts.iter().position(|part| is_litter(part)) {
        Some(depth) if parts[depth] == ".git" => {
            let path = path(&parts[..=depth]);
            if entries.last().is_none_or(|last| last.path != path) {
                entries.push(Entry { path, content: Content::Repository });
            }
        }
        // A student who handed in only litter is still a student.
        Some(depth @ 1..) => {
            let folder = path(&parts[..depth]);
            if entries.last().is_none_or(|last| !last.is_within(&folder)) {
                entries.push(Entry { path: folder, content: Content::Folder });
            }
        }
        Some(0) => {}
        None if parts.is_empty() => {}
        None if is_folder || name.ends_with('\\') => {
            entries.push(Entry { path: path(&parts), content: Content::Folder })
        }
        None => return Some(path(&parts)),
    }
    None
}
