/* The files of tracks that other programs write. docs/tracks.md describes each format. */
#ifndef API_READERS_TRACKS_TRACK_FILES_H
#define API_READERS_TRACKS_TRACK_FILES_H

#include "api/readers/readers.h"

track_file_reader read_sdif;
track_file_reader read_swi;
track_file_reader read_spear_frames;
track_file_reader read_spear_partials;

#endif
