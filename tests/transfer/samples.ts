export const HOSTILE =
  '</script><img src=x onerror="alert(1)">\n---\nid: ../../x';

export function sampleRecord(overrides = {}) {
  return {
    id: "0b9f6a52-6f0e-4c56-9d0a-3f1f5f0c2a11",
    text: "The kettle ticked as it cooled.\n\nNobody came.",
    word_count: 8,
    shots_fired: 1,
    duration_seconds: 483,
    target_seconds: 480,
    weapon_name: "Tin roof",
    mode: "practice",
    started_at: Date.UTC(2026, 2, 29, 6, 0),
    created_at: Date.UTC(2026, 2, 29, 6, 8, 3),
    time_zone: "Europe/Berlin",
    day: "2026-03-29",
    intention: "Stay in the kitchen",
    silence_seconds: 12,
    rhythm: {
      version: 1,
      samples: [[0, 1], [4000, 20], [483_000, 45]],
      shots: [[4000, 20, 3]],
    },
    observation: "I hurry when it matters.",
    reflection: { title: "Waiting", markdown: "You *wait*.\n", model: "m-1" },
    ...overrides,
  };
}

export const WEAPONS = [
  { name: "Tin roof", shot: { crack: 0.9, body: 0.2, echo: "kept" } },
  { name: "Door", shot: { crack: 0.1, body: 0.8 } },
];

export function sourceOf(records) {
  return {
    exportedAt: Date.UTC(2026, 3, 1),
    account: { email: "writer@example.com" },
    weapons: WEAPONS,
    records: () => records,
  };
}
