#!/usr/bin/python3
"""Usage: ignore_case.py STORE MOUNT

Mounts the folder STORE as a disk like those of macOS and Windows. A name keeps the
spelling that it was made with, and is found in any case and with any encoding of its accents.
"""
import os
import sys
import unicodedata

from fusepy import FUSE, Operations

STORE, MOUNT = map(os.path.abspath, sys.argv[1:])
STATUS = ["st_" + name for name in "mode ino nlink uid gid size atime mtime ctime".split()]


def fold(name):
    return unicodedata.normalize("NFD", name).casefold()


def stored(path):
    """Where a path of the mount is in STORE, or would be made."""
    if os.path.lexists(STORE + path):
        return STORE + path
    parent, name = os.path.split(path)
    folder = stored(parent)
    matches = [other for other in os.listdir(folder) if fold(other) == fold(name)]
    return os.path.join(folder, (matches or [name])[0])


def on_path(call):
    return lambda self, path, *rest: call(stored(path), *rest)


class Disk(Operations):
    chmod = on_path(os.chmod)
    mkdir = on_path(os.mkdir)
    open = on_path(os.open)
    readlink = on_path(os.readlink)
    rmdir = on_path(os.rmdir)
    unlink = on_path(os.unlink)
    utimens = on_path(os.utime)

    def getattr(self, path, file=None):
        status = os.fstat(file) if file else os.lstat(stored(path))
        return {name: getattr(status, name) for name in STATUS}

    def readdir(self, path, file):
        return [".", "..", *os.listdir(stored(path))]

    def create(self, path, mode, info=None):
        return os.open(stored(path), os.O_RDWR | os.O_CREAT, mode)

    def read(self, path, size, offset, file):
        return os.pread(file, size, offset)

    def write(self, path, data, offset, file):
        return os.pwrite(file, data, offset)

    def truncate(self, path, size, file=None):
        os.truncate(file or stored(path), size)

    def release(self, path, file):
        os.close(file)

    def rename(self, old, new):
        os.rename(stored(old), stored(new))

    def link(self, path, existing):
        os.link(stored(existing), stored(path))

    def symlink(self, path, target):
        os.symlink(target, stored(path))


# Returns once the disk is mounted. The kernel may cache no name, since it would keep each spelling apart.
FUSE(Disk(), MOUNT, nothreads=True, use_ino=True, attr_timeout=0, entry_timeout=0)
