import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { METRICS, type Metric, type SweepGroup, type SweepSummary } from "../api/types";
import { type Frame, Plane } from "../charts/Plane";
import { Swatch } from "../charts/Swatch";
import { strokeAt } from "../charts/style";
import { formatNumber, formatSetting } from "../lib/format";
import { extent, padded, type Range } from "../lib/series";
import { asOptions, Segments, Select } from "../ui/controls";
import { Card } from "../ui/layout";

const DODGE_PX = 10;

/** One parameter runs along the axis, and each combination of the others has a line. */
export function SweepPlot({
  summary: { parameters, groups },
}: {
  summary: SweepSummary;
}): VNode | null {
  const [metric, setMetric] = useState<Metric>("cost");
  const [axisName, setAxisName] = useState(parameters[0] ?? "");
  const axis = parameters.indexOf(axisName);

  const placeOf = ({ values }: SweepGroup): string => formatSetting(values[axis], 4) || "all seeds";
  const lineOf = ({ values }: SweepGroup): string =>
    parameters
      .flatMap((name, i) => (i === axis ? [] : `${name} = ${formatSetting(values[i], 4)}`))
      .join(", ");
  const places = [...new Set(groups.map(placeOf))];
  const lines = [...new Set(groups.map(lineOf))];
  const ordered = groups.every(({ values }) => typeof values[axis] === "number");
  const points = groups.flatMap((group) => {
    const spread = group.metrics?.[metric];
    if (spread?.mean == null) return [];
    const bar: Range = [spread.mean - (spread.sd ?? 0), spread.mean + (spread.sd ?? 0)];
    return { place: placeOf(group), line: lineOf(group), mean: spread.mean, bar };
  });

  const draw = (frame: Frame, line: string, index: number): VNode => {
    const dodge = Math.min(DODGE_PX, frame.width / places.length / (lines.length + 1));
    const x = (place: string): number =>
      frame.x(places.indexOf(place)) + (index - (lines.length - 1) / 2) * dodge;
    const own = points.filter((point) => point.line === line);
    const { colour, dash } = strokeAt(index);
    return (
      <g key={line} class="spread-line" style={{ color: `var(--${colour})` }}>
        {ordered && (
          <polyline
            points={own.map(({ place, mean }) => `${x(place)},${frame.y(mean)}`).join(" ")}
            stroke-dasharray={dash?.join(" ")}
          />
        )}
        {own.map(({ place, mean, bar: [low, high] }) => (
          <g key={place} transform={`translate(${x(place)} 0)`}>
            <title>{[place, line, formatNumber(mean)].filter(Boolean).join(" · ")}</title>
            <path d={`M-4 ${frame.y(low)}h8m-4 0V${frame.y(high)}m-4 0h8`} />
            <circle cy={frame.y(mean)} r={3.5} />
          </g>
        ))}
      </g>
    );
  };
  if (points.length === 0) return null;
  const choices = (
    <div class="row">
      <Segments
        label="Metric"
        value={metric}
        options={Object.entries(METRICS)}
        onChange={(name) => setMetric(name as Metric)}
      />
      {parameters.length > 1 && (
        <Select
          label="Along the axis"
          value={axisName}
          options={asOptions(parameters)}
          onChange={setAxisName}
        />
      )}
    </div>
  );

  return (
    <Card title="Mean and standard deviation of the finished runs" actions={choices}>
      <Plane
        label={`${METRICS[metric]} for each setting`}
        x={{ label: axisName, range: [-0.5, places.length - 0.5], names: places }}
        y={{
          label: METRICS[metric],
          range: padded(extent(points.map(({ bar }) => bar)) ?? [0, 1]),
        }}
        height={300}
      >
        {(frame) => lines.map((line, index) => draw(frame, line, index))}
      </Plane>
      {parameters.length > 1 && (
        <div class="legend">
          {lines.map((line, index) => (
            <small key={line}>
              <Swatch stroke={strokeAt(index)} /> {line}
            </small>
          ))}
        </div>
      )}
    </Card>
  );
}
