-- Starts Tidal with Descant in SuperDirt's place. DESCANT_HOST and DESCANT_PORT say where it is.
:set -XOverloadedStrings
:set prompt ""
:set prompt-cont ""

import Sound.Tidal.Context
import System.Environment (lookupEnv)
import System.IO (hSetEncoding, stdout, utf8)

hSetEncoding stdout utf8

descantHost <- maybe "127.0.0.1" id <$> lookupEnv "DESCANT_HOST"
descantPort <- maybe 7770 read <$> lookupEnv "DESCANT_PORT" :: IO Int

:{
tidal <- startTidal
  superdirtTarget { oName = "Descant", oAddress = descantHost, oPort = descantPort
                  , oBusPort = Just descantPort, oLatency = 0.1 }
  defaultConfig { cFrameTimespan = 1 / 20 }
:}

:{
let p = streamReplace tidal
    hush = streamHush tidal
    once = streamOnce tidal
    panic = hush >> once (s "superpanic")
    mute = streamMute tidal
    unmute = streamUnmute tidal
    solo = streamSolo tidal
    unsolo = streamUnsolo tidal
    setcps = once . cps
    resetCycles = streamResetCycles tidal
    xfade name = transition tidal True (Sound.Tidal.Transition.xfadeIn 4) name
    -- Orbit 0 is part 1, so dN plays through part N.
    onPart number = p (fromInteger number) . (|< orbit (fromInteger number - 1))
    [d1, d2, d3, d4, d5, d6, d7, d8, d9, d10, d11, d12, d13, d14, d15, d16] = map onPart [1 .. 16]
:}

:set prompt "tidal> "
