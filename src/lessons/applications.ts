import { SHEET } from '../scenario/gallery/entry';
import { METHODS } from '../scenario/gallery/methods';
import { WATERS } from '../scenario/gallery/waters';
import type { Lesson, Setting } from './lesson';

const tex = String.raw;

const randomJoints = (count: number, kappa: number, view: Setting['view']): Setting => ({
  ...SHEET,
  sets: [
    {
      id: 'joints',
      count,
      orientation: { angle: 0, kappa },
      size: { distribution: 'fixed', value: 15 },
      aperture: { distribution: 'fixed', value: 2e-4 },
    },
  ],
  method: { kind: 'network' },
  view: { streamlines: false, ...view },
});

export const percolation: Lesson = {
  id: 'percolation',
  title: 'When a network percolates',
  summary: 'In tight rock, connection is everything.',
  steps: [
    {
      text: 'The rock is sealed, and 60 joints lie in it at random. Each colour is a cluster that touches a side; grey ones touch neither.',
      question: 'As you add joints, how does the flow grow?',
      choices: ['Steadily from the start', 'Not at all, and then it switches on'],
      answer: 1,
      task: 'Raise the count slowly, up to 300.',
      why: 'No water flows until one cluster spans from side to side. That is percolation: a single added joint can make the difference.',
      scenario: randomJoints(60, 0, { field: 'cluster' }),
      controls: [{ parameter: 'count', of: 'joints' }],
    },
    {
      text: 'With 175 joints the network is near its threshold. The chart solves many networks with the same statistics.',
      question: 'Do they all behave alike?',
      choices: ['Yes, to within a few percent', 'No: some flow and some do not'],
      answer: 1,
      task: 'Draw a few networks. Then compare the share that percolates with 100, 175 and 300 joints.',
      why: 'Near the threshold one link decides, so statistics alone cannot tell you whether a given site leaks. With 100 joints almost none percolate, and with 300 almost all.',
      scenario: randomJoints(175, 0, { chart: 'seeds' }),
      controls: [{ parameter: 'count', of: 'joints' }, { parameter: 'seed' }],
    },
    {
      text: 'These 250 joints point every way, and they percolate.',
      question: 'Line them all up with the flow. What happens?',
      choices: ['The flow grows', 'The flow stops'],
      answer: 1,
      task: tex`Raise the concentration $\kappa$ to 1000.`,
      why: 'Parallel joints never cross. What helps a single crack in porous rock breaks a network in tight rock, which needs a spread of directions to connect.',
      scenario: randomJoints(250, 0, {}),
      controls: [{ parameter: 'orientation', of: 'joints' }],
    },
  ],
};

const KARST: Setting = {
  ...METHODS.karst,
  fractures: [{ ...METHODS.karst.fractures[0], conductivity: 10 }],
  probes: [{ id: 'the far corner', points: [[20, 20]] }],
  method: undefined,
};

export const karst: Lesson = {
  id: 'karst',
  title: 'A karst conduit and its spring',
  summary: 'How a cave drains the rock around it.',
  steps: [
    {
      text: tex`Rain soaks evenly into limestone, and leaves at one spring. A conduit takes water from the rock at the rate $\alpha\,(h_\text{rock} - h_\text{conduit})$, where $\alpha$ is the exchange.`,
      question: 'Make the exchange a hundred times as large. What does the spring’s flow do?',
      choices: ['It grows', 'It stays the same', 'It falls'],
      answer: 1,
      task: 'Type 2e-5, and watch both the flow and the head.',
      why: 'In a steady state the spring must give all the rain, whatever the route. What changes is the head that it takes to get there: the water table falls.',
      scenario: KARST,
      controls: [{ parameter: 'exchange', of: 'conduit' }],
    },
    {
      text: 'The conduit is already a million times as conductive as the limestone.',
      question: 'Make it a hundred times as conductive again. How far does the water table fall?',
      choices: ['By under 1%', 'By about half', 'Almost to nothing'],
      answer: 0,
      task: 'Type 1000. Then try 0.001, as if it were choked with sediment.',
      why: 'Hardly any head is lost inside the conduit, so there is none to save. The resistance lies in the rock and the conduit’s wall, until the conduit chokes; then the water table rises.',
      scenario: KARST,
      controls: [{ parameter: 'conductivity', of: 'conduit' }],
    },
    {
      text: 'A well now pumps beside the conduit. The chart shows how much the conduit carries, from the spring upstream.',
      question: 'The well takes 0.1 litres a second. How much does the spring lose?',
      choices: ['Nothing: the well is far away', 'Some of it', 'All of it'],
      answer: 2,
      task: 'Type 0.1 L/s, and see the conduit’s flow at the spring shrink.',
      why: 'The rain has not changed, and in a steady state there is no store to draw on. Every litre pumped is a litre less at the spring.',
      scenario: {
        ...KARST,
        wells: [{ id: 'well', at: [400, 420], rate: -1e-6, radius: 0.1 }],
        view: { chart: 'fracture' },
      },
      controls: [{ parameter: 'rate', of: 'well' }],
    },
    {
      text: 'Here is a cave in three dimensions. A stream sinks into it and runs turbulent, shown pink, to a spring at 62 m. The water backs up in the cave, and so in the rock.',
      question: 'A storm doubles the stream. How much higher above the spring does the water stand?',
      choices: ['Twice as high', 'Nearly four times as high', 'No higher'],
      answer: 1,
      task: 'Type 40 L/s, and take 62 m from the head.',
      why: 'Turbulent flow loses head as the square of its speed, where Darcy’s law is linear. That is why caves flood so suddenly.',
      scenario: WATERS.cave,
      controls: [{ parameter: 'sinkhole', of: 'main' }],
    },
    {
      text: 'Over thousands of years the stream dissolves its passage wider.',
      question: 'Halve the diameter, to see the young cave. How much more head does the stream need?',
      choices: ['Twice as much', 'Four times', 'Over thirty times'],
      answer: 2,
      task: 'Type 0.08.',
      why: 'At a given flow, the turbulent loss goes as the fifth power of the diameter, and more with rough walls. A passage that gains a little on its neighbours soon takes all the water.',
      scenario: WATERS.cave,
      controls: [{ parameter: 'diameter', of: 'main' }],
    },
  ],
};

const pumped = (length: number, forchheimer?: number): Setting => ({
  ...METHODS.forchheimer,
  fractures: [
    {
      id: 'fracture',
      points: [
        [-length / 2, 0],
        [length / 2, 0],
      ],
      aperture: 4e-3,
      forchheimer,
    },
  ],
  boundaries: [{ id: 'rim', on: 'rim', head: 0 }],
  wells: [{ id: 'well', at: [0, 0], rate: -2e-3, radius: 0.1 }],
  probes: [{ id: 'the well', points: [[0, 0]] }],
});

export const wells: Lesson = {
  id: 'wells',
  title: 'A well in a fracture',
  summary: 'Why fractured wells yield more, and what fast flow costs.',
  steps: [
    {
      text: 'A well pumps from the middle of an open fracture 10 m long. The head is 0 on the rim, so the well’s head is its drawdown.',
      question: 'Make the fracture ten times as long. What does the drawdown do?',
      choices: ['It falls to a tenth', 'It falls to a little under half', 'It hardly changes'],
      answer: 1,
      task: 'Type 100 for the length.',
      why: tex`An open fracture of length $L$ acts as a well of radius $L/4$, and drawdown goes only as the logarithm of the radius: $s \approx \frac{Q}{2\pi K}\ln\frac{4R}{L}$.`,
      scenario: pumped(10),
      controls: [{ parameter: 'size', of: 'fracture' }],
    },
    {
      text: 'So far the flow obeys Darcy’s law everywhere.',
      question: 'Double the pumping. What does the drawdown do?',
      choices: ['It doubles', 'It more than doubles'],
      answer: 0,
      task: 'Type 4 L/s.',
      why: 'Darcy’s law is linear, so drawdown is proportional to the rate. A step test in the field looks for departures from exactly this.',
      scenario: pumped(100),
      controls: [{ parameter: 'rate', of: 'well' }],
    },
    {
      text: tex`Fast water also loses head to inertia. Forchheimer’s law adds that: $-\nabla h = q/T + \beta\,|q|\,q$.`,
      question: 'Double the pumping now. What does the drawdown do?',
      choices: ['It doubles', 'It grows by between 2 and 4 times', 'It grows by more than 4 times'],
      answer: 1,
      task: tex`Type 4 L/s. Then empty $\beta$ to see the part that inertia plays.`,
      why: tex`The drawdown is now close to $BQ + CQ^2$: the rock’s part doubles and the fracture’s about quadruples. Each further litre costs more than the last.`,
      scenario: pumped(100, 2e5),
      controls: [
        { parameter: 'rate', of: 'well' },
        { parameter: 'forchheimer', of: 'fracture' },
      ],
    },
    {
      text: 'A real borehole cuts several joints, and has one water level. The chart is what a flowmeter would log: the flow up the hole, which steps at each joint. The upper joint comes from higher ground than the lower.',
      question: 'Switch the pump off. What does the flowmeter read between the joints?',
      choices: ['Nothing', 'Water going down', 'Water going up'],
      answer: 1,
      task: 'Type 0.',
      why: 'The hole is a short cut from the high head to the low one. An idle borehole can carry shallow, polluted water into a deep aquifer, and its level is the head of neither joint.',
      scenario: WATERS.flowmeter,
      controls: [
        { parameter: 'rate', of: 'borehole' },
        { parameter: 'skin', of: 'borehole' },
      ],
    },
  ],
};

/** A mirror through its diagonal swaps the crack with the barrier, and the fixed sides with the closed ones. */
const mirrored = (unknowns: number): Setting => ({
  domain: { shape: 'box', min: [0, 0], max: [1, 1] },
  matrix: { conductivity: 1 },
  fractures: [
    {
      id: 'crack',
      points: [
        [0.2, 0.6],
        [0.5, 0.85],
      ],
      aperture: 1e-4,
      conductivity: 1e10,
    },
    {
      id: 'barrier',
      points: [
        [0.6, 0.2],
        [0.85, 0.5],
      ],
      aperture: 1e-4,
      conductivity: 1e-10,
    },
  ],
  boundaries: [
    { id: 'left', on: 'xmin', head: 1 },
    { id: 'right', on: 'xmax', head: 0 },
  ],
  mesh: { unknowns },
  view: { mesh: true, streamlines: false, particles: false, contours: false },
});

export const trust: Lesson = {
  id: 'trust',
  title: 'Can I trust this mesh?',
  summary: 'How a computer can be certain of an answer that it never finds.',
  steps: [
    {
      text: 'The computer solves on triangles, and so never finds the exact flow. Here a symmetry tells us that it is exactly 1. Click Range, beside the flow, to see what Fissure claims.',
      question: 'On a very coarse mesh, will the range still hold the true flow?',
      choices: ['Always', 'Usually', 'Only on a fine mesh'],
      answer: 0,
      task: 'Try 100, 1000 and 10000 unknowns, and watch the range.',
      why: 'Water takes the way of least dissipation. So any guess at the head lets too much through (Dirichlet), and any guess at the flow paths that loses no water lets too little (Thomson). Fissure makes one guess of each kind, and the truth is caught between them.',
      scenario: mirrored(100),
      controls: [{ parameter: 'unknowns' }],
    },
    {
      text: 'Fissure spends its unknowns where its two guesses disagree most.',
      question: 'Where will it put the smallest triangles?',
      choices: ['Evenly', 'At the tips of the fractures', 'At the inlet'],
      answer: 1,
      task: 'Raise the budget to 3000.',
      why: 'At a tip the flux is infinite, and no straight-sided piece fits it. Far from the tips the head is nearly linear, and large triangles do.',
      scenario: mirrored(100),
      controls: [{ parameter: 'unknowns' }],
    },
    {
      text: 'The flow is shown with only the digits that its range makes certain.',
      question: 'With ten times the unknowns, how much narrower is the range?',
      choices: ['About 2 times', 'About 10 times', 'About 100 times'],
      answer: 1,
      task: 'Compare the range, and the digits shown, at 2000 and at 20000 unknowns.',
      why: 'In 2D the range narrows in proportion to the unknowns: one more digit for ten times the work. The best value, in its middle, is nearer still. The guarantee covers only the mesh: it knows nothing of whether your apertures are right.',
      scenario: mirrored(2000),
      controls: [{ parameter: 'unknowns' }],
    },
  ],
};
