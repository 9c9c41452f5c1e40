//! `AsyncScreen` beside `Screen`.

#![cfg(feature = "async")]

use std::{
    pin::pin,
    task::{Context, Waker},
    time::Duration,
};

use textlcd::{AsyncScreen, Screen, screen::Progress};
use textlcd_sim::block_on;

use crate::{
    healing::{MODULE, first_frame, second_frame},
    rig::{Via, glass, slow_bench, with_bus},
};

const BUDGET: Duration = Duration::from_millis(5);

#[test]
fn the_waveform_is_the_same() {
    for via in Via::ALL {
        let (module, config) = (via.fit(MODULE), via.told());
        let (blocking, asynch) = (slow_bench(module), slow_bench(module));
        with_bus!(via, blocking, |bus| {
            blocking.record();
            let mut screen = Screen::with_config(bus, blocking.delay(), module, config).unwrap();
            first_frame(&mut screen);
            screen.flush().unwrap();
            second_frame(&mut screen);
            while screen.flush_within(BUDGET).unwrap() == Progress::Pending {}
            screen.resync().unwrap();
        });
        with_bus!(via, asynch, |bus| block_on(async {
            asynch.record();
            let screen = AsyncScreen::with_config(bus, asynch.delay(), module, config);
            let mut screen = screen.await.unwrap();
            first_frame(&mut screen);
            screen.flush().await.unwrap();
            second_frame(&mut screen);
            while screen.flush_within(BUDGET).await.unwrap() == Progress::Pending {}
            screen.resync().await.unwrap();
        }));
        assert!(blocking.vcd() == asynch.vcd(), "{via:?}");
        asynch.assert_no_findings();
    }
}

/// Polls a future so many times and drops it. Returns whether it was unfinished.
fn cancel(future: impl Future, polls: usize) -> bool {
    let mut future = pin!(future);
    let mut context = Context::from_waker(Waker::noop());
    (0..polls).all(|_| future.as_mut().poll(&mut context).is_pending())
}

#[test]
fn after_a_dropped_future_the_next_flush_is_right() {
    for via in Via::ALL {
        let (module, config) = (via.fit(MODULE), via.told());
        let run = |polls| {
            let bench = slow_bench(module);
            let was_cancelled = with_bus!(via, bench, |bus| {
                let screen = AsyncScreen::with_config(bus, bench.delay(), module, config);
                let mut screen = block_on(screen).unwrap();
                first_frame(&mut screen);
                block_on(screen.flush()).unwrap();
                second_frame(&mut screen);
                let was_cancelled = cancel(screen.flush(), polls);
                block_on(screen.flush()).unwrap();
                was_cancelled
            });
            was_cancelled.then(|| glass(&bench))
        };
        let results: Vec<_> = (0..).map_while(run).collect();
        assert!(results.len() > 15);
        for (polls, result) in results.iter().enumerate() {
            assert_eq!(result, &results[0], "after {polls} polls on {via:?}");
        }
    }
}
