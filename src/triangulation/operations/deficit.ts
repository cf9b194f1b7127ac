/**
 * What a tet costs for falling short of a threshold. A change must lower this sum as well as raise
 * the worst quality, or one hopeless tet beside a needle of the input would drag down all round it.
 */
export function deficitOf(quality: number, threshold: number): number {
  return quality < threshold ? threshold / quality - 1 : 0;
}
