#!/bin/sh
# Opens the workbench on the folder "Shoal" in your home folder, or on one that you name.
[ $# -gt 0 ] || set -- "$HOME/Shoal"
case $0 in */*) here=${0%/*} ;; *) here=. ;; esac
exec "$here/shoal" open "$@"
