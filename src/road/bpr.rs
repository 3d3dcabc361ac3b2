//! How a link's time grows with its flow [12].

/// Under this share of capacity a fractional power is taken as linear, so its slope stays finite.
const NEARLY_EMPTY: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub struct Bpr {
    free_time: f64,
    /// The time added when flow equals capacity.
    at_capacity: f64,
    per_capacity: f64,
    power: f64,
}

impl Bpr {
    pub fn new(free_time: f64, capacity: f64, alpha: f64, power: f64) -> Self {
        let at_capacity = free_time * alpha;
        if power == 0.0 || at_capacity == 0.0 {
            return Self {
                free_time: free_time + at_capacity,
                at_capacity: 0.0,
                per_capacity: 0.0,
                power: 2.0,
            };
        }
        Self {
            free_time,
            at_capacity,
            per_capacity: 1.0 / capacity,
            power,
        }
    }

    /// The link's time and its derivative.
    #[inline(always)]
    pub fn at(&self, flow: f64) -> (f64, f64) {
        let load = flow * self.per_capacity;
        let per_load = if self.power == 2.0 {
            load
        } else if self.power == 4.0 {
            load * load * load
        } else {
            load.max(NEARLY_EMPTY).powf(self.power - 1.0)
        } * self.at_capacity;
        (
            self.free_time + per_load * load,
            per_load * self.power * self.per_capacity,
        )
    }

    /// The link's term of Beckmann's objective.
    pub fn integral(&self, flow: f64) -> f64 {
        let added = self.at(flow).0 - self.free_time;
        flow * (self.free_time + added / (self.power + 1.0))
    }
}
