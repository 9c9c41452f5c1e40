//! Just enough of an executor for futures that wait on virtual time alone.

use std::{
    future::poll_fn,
    pin::pin,
    task::{Context, Poll, Waker},
};

/// Runs a future to its end. The bench's futures never wait for real, so it polls without rest.
///
/// ```
/// use embedded_hal_async::delay::DelayNs;
/// use textlcd_sim::{Bench, Time, block_on};
///
/// let bench = Bench::new(textlcd_spec::WH1602A_GBB_CT);
/// block_on(bench.delay().delay_ms(5));
/// assert_eq!(bench.now(), Time::from_ms(5));
/// ```
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    let mut future = pin!(future);
    let mut context = Context::from_waker(Waker::noop());
    loop {
        if let Poll::Ready(value) = future.as_mut().poll(&mut context) {
            return value;
        }
    }
}

/// Returns to the executor once, which gives it the chance to drop the future here.
pub(super) async fn yield_now() {
    let mut yielded = false;
    poll_fn(|context| {
        if std::mem::replace(&mut yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
