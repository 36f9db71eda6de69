// A Descant daemon as sclang sees it, and the event type \descant. Parts count from 1.
Descant {
	classvar >default;
	var <addr, <>latency, errorPoster;

	*initClass {
		Class.initClassTree(Event);
		Event.addEventType(\descant, { (~descant ?? { Descant.default }).playEvent });
	}

	*default { ^default ?? { default = this.new } }

	*new { |host = "127.0.0.1", port = 7770, latency = 0.2|
		^super.newCopyArgs(NetAddr(host, port), latency).init
	}

	init {
		errorPoster = OSCFunc({ |message|
			"Descant: %: %".format(message[1], message[2]).warn
		}, '/error', addr).permanent_(true);
		CmdPeriod.add(this);
	}

	free {
		errorPoster.free;
		CmdPeriod.remove(this);
	}

	// Everything is timed by the same latency, so that it stays in order with patterns.
	send { |address ... arguments| addr.sendBundle(latency, [address] ++ arguments) }

	// An address within a part: set('filter/1/cutoff', 800). An array is several arguments.
	set { |address, value, part = 1|
		this.send(this.addressIn(part, address), *if(value.isString) { [value] } { value.asArray })
	}

	get { |address, action, part = 1|
		var full = this.addressIn(part, address);
		OSCFunc({ |reply| action.value(*reply.drop(1)) }, full, addr).oneShot;
		addr.sendMsg(full);
	}

	preset { |name, part = 1| this.set('preset/load', name, part) }
	noteOn { |note, velocity = 100, part = 1| this.set('note/on', [note, velocity], part) }
	noteOff { |note, part = 1| this.set('note/off', note, part) }

	play { |note, velocity = 100, seconds = 1, part = 1|
		this.set('note/play', [note, velocity, seconds], part)
	}

	panic { addr.sendMsg('/panic') }
	cmdPeriod { this.panic }

	addressIn { |part, address|
		address = address.asString;
		^"/part/%%%".format(part.asInteger, if(address.beginsWith("/")) { "" } { "/" }, address)
	}

	// The daemon's gain is the square of the velocity. At 0.4 for full velocity, a preset is about as
	// loud as the \default synth is at the same amplitude.
	velocityOf { |amp| ^(amp / 0.4).clip(0, 1).sqrt * 127 }

	// Runs inside an event. Any key may be an array, which makes a chord.
	playEvent {
		var own = currentEnvironment.keys;
		var beat = thisThread.clock.beatDur;
		var hertz = ~detunedFreq.value;
		var start = (~latency ? latency) + ~lag + (~timingOffset * beat);
		var velocity = if(own.includes(\velocity)) { ~velocity.value } { this.velocityOf(~amp.value) };
		var columns = [~part ? 1, hertz.cpsmidi, velocity, ~sustain.value * beat];
		var addKey = { |key, value|
			columns = columns ++ [key, if(value.isString) { value.asSymbol } { value }]
		};
		var notes;

		own.do { |key| if(key.asString.includes($/)) { addKey.(key, key.envirGet.value) } };
		if(own.includes(\freq)) { addKey.(\freq, hertz) };
		if(own.includes(\pan)) { addKey.('voice/pan', ~pan.value) };
		if(~preset.notNil) { addKey.(\preset, ~preset) };

		notes = columns.flop;
		if(~strum < 0) { notes = notes.reverse };
		notes.do { |note, index|
			addr.sendBundle(start + (index * ~strum.abs * beat),
				[this.addressIn(note[0], 'note/play')] ++ note.drop(1))
		}
	}
}
