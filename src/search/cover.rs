//! Real components that together hold every real solution.

use crate::ideal::Basis;
use crate::poly::algebra::RealRoot;
use crate::poly::{Graph, Poly, System};
use crate::prime::{GenericFibre, GraphVariety, PrimeIdeal, Rur};
use crate::run::{Control, Error, Phase, Result};
use crate::sign::RealityTest;

/// The solutions among some points.
#[derive(Clone)]
pub(crate) struct Solutions {
    pub points: Rur,
    pub roots: Vec<RealRoot>,
}

impl Solutions {
    /// The real points that meet the inequalities.
    pub fn new(points: Rur, system: &System, control: &Control) -> Result<Self> {
        let mut roots = Vec::new();
        for mut root in points.real(control)? {
            if system.admits(|p| Ok(points.sign(p, &mut root, control)?.into()))? {
                roots.push(root);
            }
        }
        Ok(Self { points, roots })
    }
}

/// What a strategy can settle.
pub(crate) enum Found {
    Components(Box<RealityTest>),
    Points(Box<Solutions>),
}

/// A component that is defined over ℚ, as it was found. Its basis in all the variables is made only on demand.
#[derive(Clone)]
pub(crate) struct GraphComponent {
    pub variety: GraphVariety,
    /// A smooth real point of the prime, carried into all the variables. θ is its last coordinate.
    pub witness: (Rur, RealRoot),
    local: RealityTest,
}

/// Distinct real components, none of which lies on another.
#[derive(Clone, Default)]
pub(crate) struct Cover {
    /// Primes with at least one real component. The components of one prime may be shared among several.
    pub primes: Vec<RealityTest>,
    /// Further components, which [`Cover::expand`] moves to the primes.
    pub graphs: Vec<GraphComponent>,
    pub finite: Vec<Solutions>,
}

impl Cover {
    /// Takes in what is new, and drops what lies on it.
    pub fn add(&mut self, found: Found, graph: &Graph, control: &Control) -> Result<()> {
        control.enter(Phase::Decomposition);
        match found {
            Found::Components(local) if local.prime.conjugates() == 1 && !graph.solved.is_empty() => {
                self.add_graph(*local, graph, control)
            }
            Found::Components(reality) => self.add_components(reality.along(graph, control)?, control),
            Found::Points(set) => self.add_points(set.points.along(graph), set.roots, control),
        }
    }

    fn add_graph(&mut self, local: RealityTest, graph: &Graph, control: &Control) -> Result<()> {
        let variety = GraphVariety::new(local.prime.clone(), graph.clone());
        // Only the exact equations of both tell which of several conjugates holds a variety.
        for old in
            self.primes.iter().filter(|old| !old.is_whole() && old.prime.free.len() > variety.dimension())
        {
            if variety
                .on_generic_fibre(control, |fibre| fibre.is_zero_of(old.prime.ideal.elements(), control))?
            {
                return self.add_components(local.along(graph, control)?, control);
            }
        }
        if self.holds_variety(&variety, control)? {
            return Ok(());
        }
        let witness = local.conjugates.first().and_then(|conjugate| conjugate.witness.clone());
        let (points, root) = witness.ok_or_else(|| Error::bug("a real component has no witness"))?;
        let witness = (points.along(&graph.with_parameter()), root);
        let new = Self { graphs: vec![GraphComponent { variety, witness, local }], ..Self::default() };
        let dimension = new.graphs[0].variety.dimension();
        retain(&mut self.primes, |old| {
            Ok(old.prime.free.len() >= dimension
                || !new.holds(&old.prime, &Graph::identity(graph.ambient), control)?)
        })?;
        retain(&mut self.graphs, |old| {
            Ok(old.variety.dimension() >= dimension || !new.holds_variety(&old.variety, control)?)
        })?;
        for Solutions { points, roots } in &mut self.finite {
            new.graphs[0].variety.absorb_points(points, roots, control)?;
        }
        self.finite.retain(|set| !set.roots.is_empty());
        self.graphs.extend(new.graphs);
        Ok(())
    }

    /// Computes the basis of each graph that is chosen, and makes it one of the primes.
    pub fn expand_where(
        &mut self,
        is_chosen: impl Fn(&GraphVariety) -> bool,
        control: &Control,
    ) -> Result<()> {
        while let Some(k) = self.graphs.iter().position(|component| is_chosen(&component.variety)) {
            let GraphComponent { variety, local, .. } = &self.graphs[k];
            self.primes.push(local.clone().along(&variety.graph, control)?);
            self.graphs.remove(k);
        }
        Ok(())
    }

    /// Computes the basis of every graph.
    pub fn expand(&mut self, control: &Control) -> Result<()> {
        self.expand_where(|_| true, control)
    }

    pub fn add_components(&mut self, mut new: RealityTest, control: &Control) -> Result<()> {
        let dimension = new.prime.free.len();
        for old in self.primes.iter().filter(|old| old.prime.free.len() >= dimension) {
            absorb(old, &mut new, control)?;
        }
        if new.proved() == 0
            || !self.graphs.is_empty()
                && self.holds(&new.prime, &Graph::identity(new.prime.variables), control)?
        {
            return Ok(());
        }
        let mut k = 0;
        while let Some(GraphComponent { variety, local, .. }) = self.graphs.get(k) {
            let is_zero = |fibre: &mut GenericFibre| fibre.is_zero_of(new.prime.ideal.elements(), control);
            if variety.dimension() >= dimension || !variety.on_generic_fibre(control, is_zero)? {
                k += 1;
                continue;
            }
            if !new.is_whole() {
                self.primes.push(local.clone().along(&variety.graph, control)?);
            }
            self.graphs.remove(k);
        }
        for old in self.primes.iter_mut().filter(|old| old.prime.free.len() < dimension) {
            absorb(&new, old, control)?;
        }
        for Solutions { points, roots } in &mut self.finite {
            absorb_points(&new, points, roots, control)?;
        }
        self.primes.retain(|reality| reality.proved() > 0);
        self.finite.retain(|set| !set.roots.is_empty());
        self.primes.push(new);
        Ok(())
    }

    pub fn add_points(&mut self, points: Rur, mut roots: Vec<RealRoot>, control: &Control) -> Result<()> {
        for larger in &self.primes {
            absorb_points(larger, &points, &mut roots, control)?;
        }
        for larger in &self.graphs {
            if !roots.is_empty() {
                larger.variety.absorb_points(&points, &mut roots, control)?;
            }
        }
        for old in &mut self.finite {
            hand_over(&points, &mut roots, old, control)?;
        }
        if !roots.is_empty() {
            control.explain(|| format!("isolated real solutions: {}", roots.len()));
            self.finite.push(Solutions { points, roots });
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.count() == 0
    }

    /// The number of real components.
    pub fn count(&self) -> usize {
        let points = self.finite.iter().map(|set| set.roots.len());
        self.primes.iter().map(RealityTest::proved).chain(points).sum::<usize>() + self.graphs.len()
    }

    /// Whether the image of a prime under a graph is seen to lie on a variety that is wholly real.
    pub fn holds(&self, prime: &PrimeIdeal, graph: &Graph, control: &Control) -> Result<bool> {
        if self.primes.is_empty() && self.graphs.is_empty() {
            return Ok(false);
        }
        self.holds_variety(&GraphVariety::new(prime.clone(), graph.clone()), control)
    }

    fn holds_variety(&self, variety: &GraphVariety, control: &Control) -> Result<bool> {
        let primes = || {
            self.primes
                .iter()
                .filter(|larger| larger.is_whole() && larger.prime.free.len() >= variety.dimension())
        };
        let graphs = || {
            self.graphs
                .iter()
                .map(|larger| &larger.variety)
                .filter(|larger| larger.dimension() >= variety.dimension())
        };
        if primes().next().is_none() && graphs().next().is_none() {
            return Ok(false);
        }
        variety.on_generic_fibre(control, |fibre| {
            for larger in primes() {
                if fibre.is_zero_of(larger.prime.ideal.elements(), control)? {
                    return Ok(true);
                }
            }
            let mut doubtful = Vec::new();
            for larger in graphs() {
                match fibre.lies_on(larger, control)? {
                    Some(true) => return Ok(true),
                    Some(false) => {}
                    None => doubtful.push(larger),
                }
            }
            doubtful.iter().try_fold(false, |any, larger| Ok(any || fibre.lies_on_closure(larger, control)?))
        })
    }

    /// The most bits of an exact number, shared among the conjugates that it describes.
    pub fn height(&self) -> usize {
        let of_prime = |RealityTest { prime, .. }: &RealityTest| {
            prime.equations.iter().map(Poly::height).max().unwrap_or(0) / prime.conjugates()
        };
        let of_points = self.finite.iter().map(|set| set.points.height());
        self.primes.iter().map(of_prime).chain(of_points).max().unwrap_or(0)
    }

    /// The exact point of each real component.
    pub fn witnesses(&mut self) -> impl Iterator<Item = (&Rur, &mut RealRoot)> {
        let conjugates = self.primes.iter_mut().flat_map(|reality| &mut reality.conjugates);
        let smooth =
            conjugates.flat_map(|conjugate| &mut conjugate.witness).map(|(fibre, root)| (&*fibre, root));
        let isolated = self
            .finite
            .iter_mut()
            .flat_map(|Solutions { points, roots }| roots.iter_mut().map(|root| (&*points, root)));
        let on_graphs =
            self.graphs.iter_mut().map(|GraphComponent { witness: (fibre, root), .. }| (&*fibre, root));
        smooth.chain(on_graphs).chain(isolated)
    }

    /// The ideal of the union, if it is defined over ℚ: that is, if no component lacks a conjugate.
    pub fn rational_ideal(&mut self, control: &Control) -> Result<Option<Basis>> {
        self.expand(control)?;
        let mut whole: Vec<&Basis> = Vec::new();
        for RealityTest { prime, .. } in &self.primes {
            let sharers = self.primes.iter().filter(|other| other.prime.ideal == prime.ideal);
            if sharers.map(RealityTest::proved).sum::<usize>() < prime.conjugates() {
                return Ok(None);
            }
            if !whole.contains(&&prime.ideal) {
                whole.push(&prime.ideal);
            }
        }
        let mut orbits = Vec::new();
        for Solutions { points, roots } in &mut self.finite {
            let Some(divisor) = points.divisor(roots, control)? else { return Ok(None) };
            orbits.push((&*points, divisor));
        }
        let finite = (!orbits.is_empty()).then(|| Rur::ideal_of(&orbits, control)).transpose()?;
        Basis::intersection(&[whole, finite.iter().collect()].concat(), control).map(Some)
    }
}

/// Keeps the items that pass a test. After an error, all are still there.
fn retain<T>(items: &mut Vec<T>, keep: impl Fn(&T) -> Result<bool>) -> Result<()> {
    let mut kept = items.iter().map(keep).collect::<Result<Vec<_>>>()?.into_iter();
    items.retain(|_| kept.next() == Some(true));
    Ok(())
}

/// Takes the witness from each component of `smaller` that lies on a real component of `larger`.
fn absorb(larger: &RealityTest, smaller: &mut RealityTest, control: &Control) -> Result<()> {
    if smaller.proved() == 0 {
        return Ok(());
    }
    if !larger.is_whole() {
        return larger.absorb_components(smaller, control);
    }
    if smaller.prime.ideal.contains(larger.prime.ideal.elements(), control)? {
        smaller.conjugates.iter_mut().for_each(|conjugate| conjugate.witness = None);
    }
    Ok(())
}

/// Drops the points that lie on a real component.
fn absorb_points(
    larger: &RealityTest,
    points: &Rur,
    roots: &mut Vec<RealRoot>,
    control: &Control,
) -> Result<()> {
    if roots.is_empty() {
        return Ok(());
    }
    if !larger.is_whole() {
        return larger.absorb_points(points, roots, control);
    }
    let divisor = points.zeros(larger.prime.ideal.elements(), control)?;
    roots.retain(|root| !root.is_root_of(&divisor));
    Ok(())
}

/// Moves to the known solutions the points that are among their complex ones. So conjugates stay together.
fn hand_over(
    points: &Rur,
    roots: &mut Vec<RealRoot>,
    known: &mut Solutions,
    control: &Control,
) -> Result<()> {
    if roots.is_empty() {
        return Ok(());
    }
    let shared = points.shared(&known.points, control)?;
    let moved: Vec<RealRoot> = roots.extract_if(.., |root| root.is_root_of(&shared)).collect();
    let candidates = if moved.is_empty() { Vec::new() } else { known.points.real(control)? };
    for mut root in moved {
        if points.which(&known.points.form, &known.roots, &mut root, control)?.is_none() {
            let same = points.which(&known.points.form, &candidates, &mut root, control)?;
            known
                .roots
                .push(candidates[same.ok_or_else(|| Error::bug("a shared point is missing"))?].clone());
        }
    }
    Ok(())
}
